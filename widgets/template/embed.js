// With ?embed=1 a page shows its lab alone, and tells the page around it how high its frame should be.
{
  const query = new URLSearchParams(location.search);
  document.documentElement.classList.toggle("bl-embedded", query.has("embed"));
  document.documentElement.classList.toggle("bl-one-step", query.has("embed") && query.has("step"));
  if (query.has("embed")) {
    // A height is no secret, and the page around may be anywhere.
    const tell = () => parent.postMessage({ bootlabHeight: Math.ceil(document.getElementById("lesson").offsetHeight) + 2 }, "*");
    addEventListener("DOMContentLoaded", () => new ResizeObserver(tell).observe(document.getElementById("lesson")));
  }
}
