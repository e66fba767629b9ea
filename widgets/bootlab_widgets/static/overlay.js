// What a reader draws, laid over bqplot's panels. It is theirs, so the kernel never hears of it.

import { element } from "./dom.js";
import { share, valueAt } from "./reading.js";

const percent = (part) => Math.min(Math.max(100 * part, 0), 100).toFixed(2);

export class Overlay {
  /** `panels` gives the panels as `Panel.show` describes them. */
  constructor(lab, panels) {
    Object.assign(this, { lab, panels, layers: new Map() });
  }

  /**
   * Sets a layer, or without `shapes` removes it. `touched` gets the values under a pressed pointer.
   * A shape has a `kind`, which is a class, and `points`; a point with `part` is placed by that share of the width.
   */
  draw(name, panel, shapes, touched) {
    if (shapes && Number.isInteger(panel)) this.layers.set(name, { panel, shapes, touched });
    else this.layers.delete(name);
    this.refresh();
  }

  refresh() {
    for (const [number, panel] of this.panels().entries()) {
      const chart = this.lab.querySelector(`.${panel.name}`);
      const layers = [...this.layers.values()].filter((layer) => layer.panel === number);
      if (!layers.length) chart?.querySelector(".bl-overlay")?.remove();
      if (!layers.length || !chart) continue;
      const sheet = chart.querySelector(".bl-overlay") ?? chart.appendChild(this.sheet());
      Object.assign(sheet, { panel, touched: layers.find((layer) => layer.touched)?.touched });
      sheet.classList.toggle("bl-drawable", Boolean(sheet.touched));
      const place = ({ x, y, part }) => `${percent(part ?? share(panel.x, x))} ${percent(1 - share(panel.y, y))}`;
      const paths = layers.flatMap((layer) => layer.shapes).map(({ kind, points }) => `<path class="${kind}" d="M${points.map(place).join("L")}h0"/>`);
      // Only our own class names and numbers are in this markup.
      const markup = `<svg viewBox="0 0 100 100" preserveAspectRatio="none">${paths.join("")}</svg>`;
      if (sheet.markup !== markup) sheet.innerHTML = sheet.markup = markup;
    }
  }

  sheet() {
    const sheet = element("div.bl-overlay", { "aria-hidden": true });
    function touch(event) {
      if (event.type === "pointerdown") sheet.setPointerCapture(event.pointerId);
      if (!sheet.hasPointerCapture(event.pointerId)) return;
      event.stopPropagation();
      const { left, bottom, width, height } = sheet.getBoundingClientRect();
      const [part, up] = [(event.clientX - left) / width, (bottom - event.clientY) / height];
      sheet.touched?.({ x: valueAt(sheet.panel.x, part), y: valueAt(sheet.panel.y, up), part, axis: sheet.panel.x, isNew: event.type === "pointerdown" });
    }
    return Object.assign(sheet, { onpointerdown: touch, onpointermove: touch });
  }
}
