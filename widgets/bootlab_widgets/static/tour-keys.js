// The arrow keys and a clicker's Page keys step through a tour, and digits answer.

import { hasOwnPage } from "./dom.js";

const MOVES = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };

export function followTourKeys(lab, card, signal) {
  function press(event) {
    const { key, target } = event;
    const box = card.element.getBoundingClientRect();
    // Once the reader has scrolled on, or works in another cell, the keys are the page's again.
    const ours = lab.contains(target) || (hasOwnPage() && !target.closest(".bl-lab, .bl-exercise"));
    if (!ours || !Number.isInteger(card.number) || box.bottom < 40 || box.top > innerHeight) return;
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || event.repeat) return;
    const typing = target.closest("input:not([type=checkbox], [type=range]), textarea, dialog");
    if (typing || (!key.startsWith("Page") && target.closest("select, input, .noUi-handle, .bl-plot, .bl-table"))) return;
    // A digit counts only while the focus is in the lab, so that speech input cannot answer by accident.
    if (/^[1-9]$/.test(key) && lab.contains(target)) card.choose(key - 1);
    else if (MOVES[key]) card[MOVES[key]]();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
  addEventListener("keydown", press, { capture: true, signal });
}
