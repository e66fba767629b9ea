// Until a page's lab is drawn, this stands by to say what went wrong and to tell the server.
// It runs before Voila's script, which may never load, and which removes the outputs that are counted here.
{
  const PATIENCE = 25_000;
  // hosting/reports.py has the same keys.
  const CAUSES = {
    script: "One of its scripts did not load. Check the connection, and allow this site in any script blocker.",
    widget: "The browser could not build it. Try a current Chrome, Edge, Firefox or Safari.",
    slow: "It is still trying. The server may be very busy, or this network may block its connection (a websocket).",
  };
  const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const outputs = [...document.querySelectorAll('script[type="application/vnd.voila.cell-output+json"]')].map((each) => JSON.parse(each.textContent));
  const labs = outputs.filter(({ metadata }) => metadata?.bootlab === "lab").length;
  const hasWidgets = outputs.some(({ data }) => data?.["application/vnd.jupyter.widget-view+json"]);
  const notice = Object.assign(document.createElement("p"), { className: "bl-trouble", role: "alert" });
  const began = Date.now();

  function isDrawn() {
    const live = document.querySelectorAll(".bl-live:has(.bl-chart .line[d], .bl-main .bl-alert)").length;
    if (labs) return live >= labs;
    return hasWidgets ? document.querySelector(".jupyter-widgets:not(.jupyter-widgets-error-widget)") : !document.getElementById("loading");
  }

  function showText() {
    document.getElementById("loading")?.remove();
    document.getElementById("rendered_cells").style.display = "";
  }

  function complain(cause) {
    if (notice.isConnected || isDrawn()) return;
    showText();
    notice.innerHTML = `<b>The lab has not appeared.</b> ${CAUSES[cause]} <a href="">Reload the page</a> to try again. If it keeps happening, show this message to whoever runs the server.`;
    (document.querySelector('[cell-index="1"]') ?? document.getElementById("rendered_cells")).append(notice);
    const headers = { "X-XSRFToken": document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "" };
    fetch(`${baseUrl}voila/api/trouble/${kernelId}/${cause}`, { method: "POST", headers }).catch(() => null);
  }

  function look() {
    if (isDrawn()) return notice.remove();
    if (document.querySelector(".jupyter-widgets-error-widget, .bl-broken")) complain("widget");
    else if (Date.now() - began > PATIENCE) complain("slow");
    setTimeout(look, 500);
  }

  if (document.querySelector(".bl-trouble")) {
    showText(); // the server has said why there is no lab
  } else {
    addEventListener("error", ({ target }) => target.tagName === "SCRIPT" && complain("script"), true);
    look();
  }
}
