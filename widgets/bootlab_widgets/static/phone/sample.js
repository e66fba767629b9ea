// A phone's own sample: its series, its interval beside the truth, and whether it covered.

import { element } from "../dom.js";

function drawing(label, height, ...paths) {
  const made = (tag, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  const svg = made("svg", { viewBox: `0 0 100 ${height}`, role: "img", "aria-label": label });
  svg.append(...paths.map((path) => made("path", path)));
  return svg;
}

/** `series` has a byte for each height. `lower`, `upper` and `truth` are shares of the lecturer's axis. */
export function sampleParts({ series, lower, upper, truth, covered, words, seed }) {
  const heights = [...atob(series)].map((byte) => (40 * (255 - byte.charCodeAt(0))) / 255);
  const line = heights.map((y, i) => `${(100 * i) / (heights.length - 1)} ${y.toFixed(1)}`).join("L");
  return [
    element(`p.bl-${covered ? "covered" : "missed"}`, {}, element("b", {}, covered ? "✓ Your interval covers the truth." : "✗ Your interval misses the truth.")),
    drawing("Your interval, and a line at the truth", 14, { class: "bl-interval", d: `M${100 * lower} 7H${100 * upper}` }, { class: "bl-truth", d: `M${100 * truth} 0V14` }),
    element("p", {}, words),
    drawing("Your series, date by date", 40, { d: `M${line}` }),
    element("p", {}, `This is your series. Its seed is ${seed}.`),
  ];
}
