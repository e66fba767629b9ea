// The card's half of tasks.py. A task offers its `controls`, follows the kernel's reports, and gives an `answer`.
// An answer has what was `given`, that in words as `said`, and the `numbers` by which it is judged.

import { nearestStop, slider } from "./asking.js";
import { button, element } from "./dom.js";
import { share, spoken } from "./reading.js";

const SHORT_STROKE = 0.04; // as a share of the chart's width
const signed = (number) => number.toFixed(2).replace(/^-(?=.*[1-9])/, "−").replace("-", "");

/** The shapes of a guess or a sketch with these heights. */
export function sketched({ kind, at }, heights) {
  const knobs = heights.map((y, i) => (at[i] === null ? { part: 0.5, y } : { x: at[i], y }));
  const points = kind === "guess" ? [0, 1].map((part) => ({ part, y: heights[0] })) : knobs;
  return { points, knobs };
}

/** A guess is a sketch through one point. */
class Sketch {
  static verb = "Lock in my guess";

  constructor(task, overlay, given) {
    Object.assign(this, { task, overlay, isOpen: !given });
    this.heights = task.at.map((_, i) => (Number.isFinite(given?.[i]) ? given[i] : task.start));
    this.sliders = this.heights.map((height, i) => slider("Your guess", task.stops, height, (value) => this.move(i, value)));
    const how = task.kind === "sketch" ? "Draw across the chart, or use these sliders." : "Drag the yellow ring on the chart, or use this slider.";
    this.controls = [element("p.bl-how", {}, how), ...this.sliders];
  }

  move(i, value) {
    this.heights[i] = this.sliders[i].show(value);
    this.follow(this.report);
  }

  follow(report) {
    this.report = report;
    const axis = this.overlay.panels()[report?.panel]?.x;
    this.places = this.task.at.map((x) => (axis && this.task.kind === "sketch" ? placeInWords(axis, x) : "Your guess"));
    for (const [i, row] of this.sliders.entries()) row.firstChild.textContent = this.places[i];
    const { points, knobs } = sketched(this.task, this.heights);
    const rings = knobs.flatMap((knob) => ["bl-ring", "bl-ring-hole"].map((kind) => ({ kind, points: [knob] })));
    const shapes = [{ kind: "bl-marker", points }, { kind: "bl-pencil", points }, ...rings];
    this.overlay.draw("own", report?.panel, shapes, this.isOpen && ((touch) => this.touched(touch)));
  }

  /** A short stroke drags the nearest ring. A longer one leaves each ring at the height where it crossed it. */
  touched(touch) {
    const places = this.task.at.map((x) => (x === null ? 0.5 : share(touch.axis, x)));
    const nearest = ({ part }) => places.reduce((best, place, i) => (Math.abs(place - part) < Math.abs(places[best] - part) ? i : best), 0);
    const stroke = touch.isNew ? [] : this.stroke;
    const [first, last] = [stroke[0] ?? touch, stroke.at(-1) ?? touch];
    this.stroke = [...stroke, touch];
    const isShort = (points) => places.length === 1 || points.every(({ part }) => Math.abs(part - first.part) < SHORT_STROKE);
    if (isShort(this.stroke)) return this.move(nearest(first), touch.y);
    if (isShort(stroke)) this.move(nearest(first), first.y);
    for (const [i, place] of places.entries()) {
      const along = (place - last.part) / (touch.part - last.part);
      if (along > 0 && along <= 1) this.move(i, last.y + along * (touch.y - last.y));
      else if (Math.abs(place - touch.part) < Math.min(SHORT_STROKE, Math.abs(place - last.part))) this.move(i, touch.y);
    }
  }

  answer() {
    const texts = this.heights.map((height) => this.task.stops[nearestStop(this.task.stops, height)][0]);
    return { given: this.heights, said: texts.join(", "), numbers: this.heights };
  }
}

function placeInWords(axis, x) {
  const value = spoken(axis, x);
  const [name] = axis.title.split(":");
  return axis.readings.length ? value : `${name.length > 12 ? "at" : name} ${value}`;
}

/** The student moves a control of the lab's: until a reading is on target, or to where they guess it belongs. */
class Setting {
  static verb = "Lock in my setting";

  constructor(task) {
    Object.assign(this, { task, reading: element("p.bl-reading", { role: "status" }) });
    this.controls = task.kind === "goal" ? [this.reading] : [];
  }

  follow(report) {
    this.report = report;
    const { label, low, high } = this.task;
    const [text, number] = report?.reading ?? [];
    const onTarget = number >= low && number <= high;
    const words = text ? `${label}: ${text}${onTarget ? " ✓ on target" : ""}` : `${label}: measuring…`;
    if (this.reading.textContent !== words) this.reading.textContent = words;
    this.reading.classList.toggle("bl-right", onTarget);
  }

  answer() {
    const [{ value, reading }, stops] = [this.report ?? {}, this.task.settingStops];
    if (value === undefined || (this.task.kind === "goal" && !reading)) return null;
    if (reading) return { given: value, said: reading[0], numbers: [reading[1]] };
    return { given: value, said: stops[nearestStop(stops, value)]?.[0] ?? `${value}`, numbers: [value] };
  }
}

class Build {
  static verb = "Lock in my resample";

  constructor(task, overlay, given) {
    Object.assign(this, { task, overlay, isOpen: !given, picks: Array.isArray(given) ? [...given] : [] });
    this.tiles = element("div.bl-tiles", { role: "group", "aria-label": `Add a ${task.noun}` });
    this.reading = element("p.bl-reading", { role: "status" });
    this.controls = [this.tiles, this.reading];
  }

  follow(report) {
    this.report = report;
    const { pieces, panel, source } = report ?? {};
    if (!pieces) return;
    if (!this.tiles.children.length) {
      const tile = (_, i) => button("", `${i + 1}`, () => this.pick(i), { "aria-label": `Add ${this.task.noun} ${i + 1}` });
      this.tiles.append(...pieces.map(tile), button("", "Undo", () => this.pick(null)));
    }
    this.picks = this.picks.filter((piece) => Number.isInteger(piece) && pieces[piece]);
    const length = pieces[0].length;
    const shapes = this.picks.map((piece, slot) => {
      const points = pieces[piece].map((y, i) => ({ x: slot * length + i + 1, y }));
      return length > 1 ? { kind: "bl-piece", points } : { kind: "bl-stem", points: [{ x: slot + 1, y: 0 }, ...points] };
    });
    this.overlay.draw("own", panel, shapes);
    const touched = ({ x, isNew }) => isNew && this.pick(Math.min(Math.max(Math.floor((x - 0.5) / length), 0), pieces.length - 1));
    this.overlay.draw("source", source, this.isOpen && [], touched);
    const picked = `You have ${this.picks.length} of ${pieces.length}${this.picks.length ? `: ${this.said()}` : ""}.`;
    this.reading.textContent = this.picks.length ? `${picked} ${this.task.label}: ${signed(this.mean())}` : picked;
  }

  pick(piece) {
    if (piece === null) this.picks.pop();
    else if (this.picks.length < this.report.pieces.length) this.picks.push(piece);
    this.follow(this.report);
  }

  said() {
    return this.picks.map((piece) => piece + 1).join(", ");
  }

  mean() {
    return this.picks.reduce((sum, piece) => sum + this.report.scores[piece], 0) / this.picks.length;
  }

  answer() {
    const needed = this.report?.pieces?.length;
    if (this.picks.length !== needed) return `A resample is as long as the sample, so pick ${needed ?? "more"} in all.`;
    return { given: this.picks, said: signed(this.mean()), numbers: [Number(this.mean().toFixed(2))] };
  }
}

/** With what was `given`, the task is only drawn. An `answer` is null while it is being measured, and a text says what is missing. */
export function startTask(task, overlay, given) {
  const Kind = task.setting ? Setting : task.kind === "build" ? Build : Sketch;
  return new Kind(task, overlay, given);
}
