// The lab and its surroundings: is the kernel still there, and does the address still tell the truth?

import { hasOwnPage } from "./dom.js";

const SILENCE = 3500;

/** Once the reader has done something, expect the kernel to answer. Unasked pings would keep an idle lab open. */
export function expectAnswers(lab, send, listen) {
  const notice = Object.assign(document.createElement("p"), { className: "bl-alert bl-silence", role: "alert", hidden: true });
  notice.textContent = "The kernel is not answering, so this picture may not match the settings. It is busy, or the connection is lost.";
  lab.prepend(notice);
  let asking, waiting;

  function mark(silent) {
    notice.hidden = !silent;
    lab.classList.toggle("bl-unanswered", silent);
  }

  function ask() {
    if (lab.querySelector(".bl-upload [aria-busy]")) return; // it is known to be busy, and the upload says so
    waiting ??= setTimeout(() => {
      mark(true);
      ask();
    }, SILENCE);
    try {
      send({ action: "ping", missed: !notice.hidden });
    } catch {} // a closed connection may throw, and is reported by its silence
  }

  for (const type of ["pointerup", "keyup", "change"]) {
    listen(type, () => {
      clearTimeout(asking);
      asking = setTimeout(ask, 700);
    }, { capture: true });
  }
  return function answered() {
    clearTimeout(waiting);
    waiting = undefined;
    mark(false);
  };
}

/** On its own page, a lab's address follows the settings or the tour's step, so that reloading or going back keeps them. */
export function followInAddress(lab) {
  const shown = () => lab.querySelector("[data-address]")?.dataset.address ?? lab.querySelector(".bl-sentence")?.dataset.for;
  let written = shown();
  let writing;

  function write() {
    if (document.documentElement.matches(".bl-embedded")) return; // the page around has chosen the address
    // Several labs on one page would each claim the address.
    if (!hasOwnPage() || document.querySelectorAll(".bl-lab").length > 1) return;
    const query = new URLSearchParams(written);
    if (document.body.dataset.site && !query.has("step")) return; // a site cannot open a link with settings
    for (const [name, value] of new URLSearchParams(location.search)) if (name === "theme") query.set(name, value);
    history.replaceState(history.state, "", `?${query}`);
  }

  return () => {
    if (shown() === written) return;
    written = shown();
    clearTimeout(writing);
    writing = setTimeout(write, 150); // browsers limit how often a page may do this
  };
}
