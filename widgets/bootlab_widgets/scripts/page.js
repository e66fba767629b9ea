// The entry point: joins the other scripts to one lab on the page and to its kernel.

/** The kernel redraws buttons as HTML, which would drop the keyboard's focus. */
function keepFocus(lab, listen) {
  let focused = null;
  listen("focusin", ({ target }) => (focused = target.dataset.key ? { target, within: target.closest(".widget-html") } : null));
  return () => {
    if (!focused || focused.target.isConnected || document.activeElement !== document.body) return;
    const { key } = focused.target.dataset;
    const same = [...focused.within.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
    // A tour's choices go when one is taken, and its keys need the focus to stay in the lab.
    (same ?? focused.within.closest(".bl-tour")?.querySelector("footer > :last-child"))?.focus({ preventScroll: true });
  };
}

function tidy(lab) {
  // bqplot gives every curve a label and an area. Ours show neither, but each would be updated in every redraw.
  for (const unused of lab.querySelectorAll(".curve > :not(.line)")) unused.remove();
  // A screen reader gets each panel's title and tooltips, rather than a jumble of ticks.
  for (const figure of lab.querySelectorAll(".bqplot:not([aria-hidden])")) figure.setAttribute("aria-hidden", "true");
}

function attach(lab, model, signal) {
  const listen = (type, handler, options) => lab.addEventListener(type, handler, { signal, ...options });
  const send = (message) => model.send(message);
  const plot = (number) => new Plot(lab, model.get("panels")[number], number);
  const plotAt = (element) => {
    const number = model.get("panels").findIndex(({ name }) => element?.closest(`.${name}`));
    return number >= 0 && plot(number).box ? plot(number) : null;
  };
  // JupyterLab and Notebook take the arrow keys for themselves, unless the focused element itself objects.
  listen("focusin", ({ target }) => (target.dataset.lmSuppressShortcuts = "true"));

  listen("click", ({ target }) => {
    const button = target.closest("[data-action]");
    // On a phone the enlarged panel takes the place of the first, which may have scrolled away.
    if (button?.dataset.action === "enlarge" && innerWidth <= 640) lab.querySelector(".bl-charts").scrollIntoView();
    if (button) send({ ...button.dataset, panel: plotAt(button)?.number });
  });
  listen("keydown", (event) => {
    const enlarged = plotAt(lab.querySelector(".bl-enlarged"));
    if (event.key === "Escape" && enlarged) send({ action: "enlarge", panel: enlarged.number });
  });
  // The axes hold still for as long as a slider is held.
  listen("pointerdown", ({ target }) => {
    if (!target.closest(".slider-container")) return;
    send({ action: "press", down: true });
    const held = new AbortController();
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => (held.abort(), send({ action: "press", down: false })), { signal: held.signal });
    }
  });

  const tooltip = new Tooltip(lab);
  const terms = explainTerms(lab, model.get("glossary"), signal);
  followTourKeys(lab, send, signal);
  const afterRedraw = [
    () => tidy(lab),
    terms,
    recordProgress(lab),
    followInAddress(lab),
    keepFocus(lab, listen),
    followPointer(lab, tooltip, plotAt, send, listen),
    followKeys(tooltip, plotAt, send, listen),
  ];
  let waiting = 0;
  const redraws = new MutationObserver((changes) => {
    if (waiting || changes.every(({ target, type }) => type === "childList" && !target.closest(".widget-html"))) return;
    waiting = setTimeout(() => {
      waiting = 0;
      for (const refresh of afterRedraw) refresh();
    });
  });
  redraws.observe(lab, { subtree: true, childList: true, attributeFilter: ["d"] });

  const answered = expectAnswers(lab, model, listen);
  const receive = ({ action, source, target, blocks }) => (action === "carry" ? carry(lab, plot(source), plot(target), blocks) : answered());
  model.on("msg:custom", receive);
  signal.addEventListener("abort", () => (redraws.disconnect(), model.off("msg:custom", receive)));
  tidy(lab);
  lab.classList.add("bl-live");
}

export default {
  render({ model, el }) {
    const view = new AbortController();
    // A view is rendered before it is put into the lab.
    const look = setInterval(() => {
      if (!el.closest(".bl-lab")) return;
      clearInterval(look);
      attach(el.closest(".bl-lab"), model, view.signal);
    }, 30);
    return () => (clearInterval(look), view.abort());
  },
};
