// A page whose server or kernel is gone would otherwise go on showing old results as current.
{
  const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const CLOSED = "This lab has been closed, as happens after a while without use, or if the server runs out of memory.";
  const LOST = "The connection to the server is lost, so the results below are not current.";
  const banner = Object.assign(document.createElement("p"), { id: "asleep", role: "alert", hidden: true });
  banner.innerHTML = '<span></span> <a href="">Reload the page</a> to start again with the same settings.';
  document.body.append(banner);

  async function trouble() {
    // JupyterHub wants its token on every request. A poll is no activity, or an idle server would never stop.
    const token = document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "";
    const options = { headers: { "X-XSRFToken": token }, signal: AbortSignal.timeout(4000), redirect: "error" };
    const reply = await fetch(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`, options).catch(() => null);
    if (reply?.status === 404) return CLOSED;
    return reply?.ok ? "" : LOST;
  }

  async function watch(failures) {
    const found = await trouble();
    // One failure may be a hiccup, so it is only checked again at once.
    const message = found === CLOSED || failures ? found : "";
    banner.firstChild.textContent = message;
    banner.hidden = !message;
    document.documentElement.classList.toggle("bl-cut-off", Boolean(message));
    if (found !== CLOSED) setTimeout(watch, found && !failures ? 300 : 2000, found ? failures + 1 : 0);
  }
  if (!document.querySelector(".jp-Cell .bl-trouble")) setTimeout(watch, 2000, 0); // or the server has said why there is no lab
}
