// Pointing at marks, with a mouse, a finger or the keys: tooltips, clicks and drags.

import { layOnTop } from "./bqplot.js";
import { markAt } from "./reading.js";

const REACH = { mouse: 8, pen: 10, touch: 16 };

/** Names a mark beside it, and lifts a copy of it above the others. Text goes in as text, never as markup. */
export class Tooltip {
  constructor(lab) {
    this.lab = lab;
    this.element = Object.assign(document.createElement("div"), { className: "bl-tip", role: "status", hidden: true });
    this.spot = Object.assign(document.createElement("div"), { className: "bl-spot", hidden: true });
    lab.append(this.spot, this.element);
  }

  show(plot, mark, piece, near) {
    this.hide();
    const line = (text) => Object.assign(document.createElement("div"), { textContent: text });
    this.element.replaceChildren(...plot.words(mark, piece).map(line));
    this.element.hidden = false;
    const lab = this.lab.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.element;
    const left = near.x + 14 + width > lab.right ? near.x - 14 - width : near.x + 14;
    this.element.style.translate = `${Math.max(left - lab.left, 0)}px ${near.y - lab.top - height - 10}px`;
    if (mark.path) this.lift(mark);
    const spot = piece.length === 1 ? plot.toScreen(piece[0]) : near;
    this.spot.hidden = !plot.holds(spot);
    this.spot.style.translate = `${spot.x - lab.left}px ${spot.y - lab.top}px`;
  }

  lift({ path, kind }) {
    const { fill, stroke, strokeWidth, strokeDasharray, strokeLinecap } = getComputedStyle(path);
    const copy = path.cloneNode();
    Object.assign(copy.style, { fill, stroke, strokeWidth: `${parseFloat(strokeWidth) + 1.5}px`, strokeDasharray, strokeLinecap });
    if (fill === "none") copy.style.opacity = 1;
    if (kind === "rings") copy.style.opacity = 0.5;
    copy.removeAttribute("id");
    copy.setAttribute("class", "bl-lifted");
    layOnTop(path, copy);
  }

  hide() {
    this.element.hidden = this.spot.hidden = true;
    this.lab.querySelector(".bl-lifted")?.remove();
    this.lab.querySelector(".bl-dimmed")?.classList.remove("bl-dimmed");
  }
}

/** `plotAt` gives the plot that an element belongs to, and `send` a message to the kernel. */
export function followPointer(tooltip, plotAt, send, listen) {
  let last = null;
  let drag = null;

  function found(event) {
    const [plot, point] = [plotAt(event.target), { x: event.clientX, y: event.clientY }];
    return plot?.holds(point) ? { plot, point, ...markAt(plot, point, REACH[event.pointerType] ?? 8) } : {};
  }

  function point(event) {
    last = event;
    const { plot, point, mark, piece } = found(event);
    if (mark) tooltip.show(plot, mark, piece, point);
    else tooltip.hide();
    if (plot) plot.element.style.cursor = mark?.drags ? "grab" : plot.clicks ? "pointer" : "";
  }

  listen("pointermove", (event) => {
    if (!drag) return event.buttons ? tooltip.hide() : point(event);
    // One message a frame is all that the kernel could answer.
    if (!drag.to) requestAnimationFrame(() => drag?.to && move());
    drag.to = { x: event.clientX, y: event.clientY };
  });

  function move() {
    drag.plot.measure(); // a longer sentence may have pushed it down
    send({ action: "touch", what: drag.what, ...drag.plot.toValues(drag.to) });
    drag.to = null;
  }

  listen("pointerdown", (event) => {
    const { plot, mark } = found(event);
    point(event);
    if (!mark?.drags || event.button) return;
    drag = { plot, what: mark.drags };
    tooltip.hide();
    plot.element.setPointerCapture(event.pointerId);
    send({ action: "press", down: true });
  });
  // During a drag, neither the page nor bqplot's panning may take the pointer.
  function withhold(event) {
    if (!drag) return;
    event.preventDefault();
    event.stopPropagation();
  }
  for (const type of ["mousedown", "touchstart"]) listen(type, withhold, { capture: true, passive: false });
  listen("lostpointercapture", () => {
    if (!drag) return;
    if (drag.to) move();
    drag = last = null;
    send({ action: "press", down: false });
  });

  listen("click", (event) => {
    const { plot, point } = found(event);
    if (plot?.clicks) send({ action: "touch", what: plot.clicks, ...plot.toValues(point) });
  });
  listen("pointerleave", (event) => {
    if (event.pointerType === "touch") return;
    last = null;
    tooltip.hide();
  });
  listen("keydown", () => (last = null));

  // A mark may move under a pointer that rests.
  return () => last && !drag && point(last);
}

/** Left and right go along a mark, up and down to the next mark, and Enter does what a click would. */
export function followKeys(tooltip, plotAt, send, listen) {
  const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1], PageDown: [-10, 0], PageUp: [10, 0] };
  let place = null;

  function read([along, up] = [0, 0]) {
    const plot = plotAt(document.activeElement);
    const marks = plot?.marks() ?? [];
    if (!marks.length) return {};
    const longest = marks.reduce((best, mark, i) => (mark.pieces.length > marks[best].pieces.length ? i : best), 0);
    place = place ? { mark: place.mark + up, piece: place.piece + along } : { mark: longest, piece: 0 };
    place.mark = (place.mark + marks.length) % marks.length;
    const mark = marks[place.mark];
    place.piece = Math.min(Math.max(place.piece, 0), mark.pieces.length - 1);
    const piece = mark.pieces[place.piece];
    const middle = (side) => piece.reduce((sum, point) => sum + point[side], 0) / piece.length;
    const values = { x: middle("x"), y: middle("y") };
    tooltip.show(plot, mark, piece, plot.toScreen(values));
    return { plot, values };
  }

  listen("keydown", (event) => {
    const step = STEPS[event.key];
    if (!event.target.matches(".bl-plot") || !(step || event.key === "Enter")) return;
    event.preventDefault();
    if (step && event.shiftKey) return send({ action: "pan", panel: plotAt(event.target).number, by: step.map((by) => by / 5) });
    const { plot, values } = read(step);
    if (!step && plot?.clicks) send({ action: "touch", what: plot.clicks, ...values });
  });
  listen("focusout", (event) => {
    if (!event.target.matches(".bl-plot") || !event.relatedTarget) return;
    place = null;
    tooltip.hide();
  });

  return () => place && document.activeElement.matches(".bl-plot") && read();
}
