// The page follows the system's dark scheme, unless its address says ?theme=dark or ?theme=light.
{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const named = new URLSearchParams(location.search).get("theme");
  const follow = () => document.documentElement.classList.toggle("bl-dark", named ? /dark/i.test(named) : system.matches);
  system.addEventListener("change", follow);
  follow();
}
