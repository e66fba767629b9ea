// For readers who cannot see a picture or a control: names and values for sliders, and words and tables for charts.

import { element, openDialog } from "./dom.js";

const KEYS = "Arrow keys read the marks' values. The button before this chart opens them as a table.";
const QUIET = 500; // milliseconds after a redraw; a summary must not slow a drag down

function setIfChanged(target, name, value) {
  if (value && target.getAttribute(name) !== value) target.setAttribute(name, value);
}

/** ipywidgets leaves a slider without a name and has it report its index. Some menus have only a tooltip. */
export function nameControls(lab, signal) {
  function name() {
    for (const handle of lab.querySelectorAll(".noUi-handle")) {
      const control = handle.closest(".widget-slider");
      setIfChanged(handle, "aria-label", control.querySelector(".widget-label").textContent);
      setIfChanged(handle, "aria-valuetext", control.querySelector(".widget-readout").textContent);
    }
    for (const field of lab.querySelectorAll(".bl-control > :is(select, input)")) {
      if (!field.labels[0]?.textContent.trim()) setIfChanged(field, "aria-label", field.title || field.parentElement.title || field.placeholder);
    }
    const fold = lab.querySelector(".bl-more > button");
    if (fold) setIfChanged(fold, "aria-expanded", String(fold.matches(".mod-active")));
  }
  const changes = new MutationObserver(name);
  changes.observe(lab.querySelector(".bl-side"), { subtree: true, childList: true, attributeFilter: ["aria-valuetext", "title"] });
  signal.addEventListener("abort", () => changes.disconnect());
  name();
}

/** What a chart shows, mark by mark. */
export function summary(plot) {
  const extents = new Map();
  for (const mark of plot.marks().filter(({ drags }) => !drags)) {
    const [x, y] = ["x", "y"].map((side) => plot.range(mark, mark.points, side));
    const [first, last] = [mark.pieces[0], mark.pieces.at(-1)].map((piece) => plot.range(mark, piece, "y"));
    let words = y ? `lies at ${y}` : x && `stands at ${x}`;
    if (mark.kind === "bars" && y) words = mark.pieces.length > 1 ? `has bars from ${x}, the tallest of ${y}` : `is ${y}`;
    else if (y && mark.pieces.length > 1) words = `starts at ${first}, ends at ${last}, and spans ${y}`;
    extents.set(mark.name, words ? `“${mark.name}” ${words}.` : `${mark.name}.`);
  }
  const axes = [plot.y.title, plot.x.title].filter(Boolean).join(" against ");
  return [`The chart shows ${axes || "these marks"}.`, plot.element.querySelector(".bl-message")?.textContent, ...extents.values()].filter(Boolean).join(" ");
}

/** Keeps each chart's summary where a screen reader finds it. Returns what to call after a redraw. */
export function describePanels(lab, plotAt) {
  let waiting;
  function describe() {
    for (const image of lab.querySelectorAll(".bl-plot")) {
      const plot = plotAt(image);
      if (plot) image.setAttribute("aria-description", `${summary(plot)} ${KEYS}`);
    }
  }
  return () => {
    clearTimeout(waiting);
    waiting = setTimeout(describe, QUIET);
  };
}

export function showTable(lab, plot) {
  if (!plot) return;
  const row = (tag, texts) => element("tr", {}, texts.map((text) => element(tag, {}, text)));
  const values = (mark) => mark.pieces.map((piece) => row("td", [mark.name, ...["x", "y"].map((side) => plot.range(mark, piece, side))]));
  const head = element("thead", {}, row("th", ["mark", plot.x.title || "across", plot.y.title || "up"]));
  const table = element("table", {}, head, element("tbody", {}, plot.marks().flatMap(values)));
  openDialog(lab, plot.title, element("p", {}, summary(plot)), element("div.bl-table", { tabIndex: 0, role: "group", "aria-label": "Values" }, table));
}
