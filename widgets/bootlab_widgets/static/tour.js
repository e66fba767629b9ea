// A tour's keys, and the record of finished tours, which never leaves this browser.

const FINISHED = "bootlab.finished.1";
const TOUR_KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };

function finishedTours() {
  try {
    return JSON.parse(localStorage.getItem(FINISHED)).filter((name) => /^\w+\.ipynb$/.test(name));
  } catch {
    return []; // nothing is stored yet, or the browser forbids storing
  }
}

/** Ticks the links to finished lessons. Returns what to call after a redraw. */
export function recordProgress(lab) {
  const style = lab.appendChild(document.createElement("style"));
  function tick(names) {
    const links = names.map((name) => `:is(.jp-RenderedMarkdown, .bl-course, .bl-neighbours) a:is([href$="${name}"], [href*="${name}?_xsrf"])::after`);
    style.textContent = links.length ? `${links.join()} { content: " ✓" / " (finished)"; color: #009e73; font-weight: 700; }` : "";
  }
  tick(finishedTours());
  return () => {
    const name = lab.querySelector("[data-finished]")?.dataset.finished;
    if (!name || finishedTours().includes(name)) return;
    const names = [...finishedTours(), name];
    tick(names);
    try {
      localStorage.setItem(FINISHED, JSON.stringify(names));
    } catch {} // the tick then lasts as long as the page
  };
}

/** The arrow keys and a clicker's Page keys step through the tour, and digits answer. */
export function followTourKeys(lab, send, signal) {
  function press(event) {
    const { key, target } = event;
    const card = lab.querySelector(".bl-tour nav")?.closest(".bl-tour").getBoundingClientRect();
    const command = TOUR_KEYS[key] ?? (/^[1-9]$/.test(key) && lab.querySelector(".bl-choice") && `answer ${key - 1}`);
    // Once the reader has scrolled on, or works in another cell, the keys are the page's again.
    const ours = lab.contains(target) || (document.body.dataset.voila && !target.closest(".bl-lab, .bl-exercise"));
    if (!command || !ours || !card || card.bottom < 40 || card.top > innerHeight) return;
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || event.repeat) return;
    const typing = target.closest("input:not([type=checkbox]), textarea");
    if (typing || (!key.startsWith("Page") && target.closest("select, .noUi-handle, .bl-plot"))) return;
    event.preventDefault();
    event.stopPropagation();
    send({ action: "tour", key: command });
  }
  addEventListener("keydown", press, { capture: true, signal });
}
