// Reading a panel that bqplot has drawn: where its marks are, and what their values are in words.

import { curveOf, plotBox } from "./bqplot.js";

const DAY = 86_400_000;

/** 0 at an axis' low end, and 1 at its high end. */
export function share(axis, value) {
  if (!axis.log) return (value - axis.low) / (axis.high - axis.low);
  return Math.log(Math.max(value, 1e-300) / axis.low) / Math.log(axis.high / axis.low);
}

export function valueAt(axis, part) {
  return axis.log ? axis.low * (axis.high / axis.low) ** part : axis.low + part * (axis.high - axis.low);
}

export function spoken(axis, value) {
  if (axis.readings.length) {
    const away = ([at]) => Math.abs(share(axis, at) - share(axis, value));
    return axis.readings.reduce((best, each) => (away(each) < away(best) ? each : best))[1];
  }
  if (axis.dated) {
    const minutes = Math.round(((value - 1970) * 365.2425 * DAY) / 60_000);
    return new Date(minutes * 60_000).toISOString().slice(0, 16).replace("T00:00", "").replace("T", " ");
  }
  const number = axis.percent ? 100 * value : value;
  const digits = axis.whole || Math.abs(number) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return (number + 0).toLocaleString("en", digits).replace("-", "−") + (axis.percent ? "%" : "");
}

/** A panel as it is on screen now. `described` comes from `Panel.show`. */
export class Plot {
  constructor(lab, described, number) {
    Object.assign(this, described, { number, element: lab.querySelector(`.${described.name}`) });
    this.measure();
  }

  measure() {
    this.box = plotBox(this.element);
  }

  toScreen({ x, y }) {
    const { left, bottom, width, height } = this.box;
    return { x: left + width * share(this.x, x), y: bottom - height * share(this.y, y) };
  }

  toValues({ x, y }) {
    const { left, bottom, width, height } = this.box;
    return { x: valueAt(this.x, (x - left) / width), y: valueAt(this.y, (bottom - y) / height) };
  }

  holds({ x, y }, slack = 4) {
    const { left, right, top, bottom } = this.box;
    return x >= left - slack && x <= right + slack && y >= top - slack && y <= bottom + slack;
  }

  /** The named marks, from the bottom one up. Each piece is the points that are read as one. */
  marks() {
    const drawn = this.layers.flatMap((layer, i) =>
      layer.map(([kind, name, across, drags], j) => {
        const { path, points: all } = curveOf(this.element, i, j);
        const points = all.filter(({ x, y }) => Number.isFinite(x + y));
        return { kind, name, across, drags, path, points, pieces: pieces(kind, across, points) };
      })
    );
    const arrows = this.arrows.map(([name, x, y]) => ({ kind: "arrow", name, points: [{ x, y }], pieces: [[{ x, y }]] }));
    return [...drawn, ...arrows].filter((mark) => mark.name && mark.pieces.length);
  }

  /** Where some points of a mark lie along one side, or "" if the mark has no value there. */
  range(mark, points, side) {
    if (mark.kind === "arrow" || side === mark.across) return "";
    const all = points.map((point) => point[side]).sort((a, b) => a - b);
    const ends = mark.kind === "bars" && side === "y" ? [all.at(-1) || all[0]] : [all[0], all.at(-1)];
    return [...new Set(ends.map((value) => spoken(this[side], value)))].join(" to ");
  }

  /** The lines of a tooltip. */
  words(mark, piece) {
    const ranges = ["x", "y"].map((side) => [this[side].title, this.range(mark, piece, side)]);
    return [mark.name, ...ranges.filter(([, range]) => range).map(([title, range]) => (title ? `${title}: ${range}` : range))];
  }
}

/** The inverse of `Mark.outline`. */
function pieces(kind, across, points) {
  const inGroups = (size) => Array.from({ length: points.length / size }, (_, i) => points.slice(size * i, size * (i + 1)));
  const half = points.slice(0, points.length / 2);
  if (kind === "band") return half.map((point, i) => [point, points[half.length + i]]);
  if (kind === "area") return half.map((point, i) => [point, points.at(-1 - i)]);
  if (kind === "line" && across) return points.length ? [points] : [];
  return inGroups({ bars: 4, segments: 2 }[kind] ?? 1);
}

function distanceToSegment(point, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(Math.max(((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(point.x - a.x - along * dx, point.y - a.y - along * dy);
}

/** The mark under a point of the screen, with its nearest piece. Dots come before lines, and lines before shading. */
export function markAt(plot, pointer, reach) {
  let best = null;
  for (const mark of plot.marks()) {
    const spots = mark.pieces.map((piece) => piece.map((point) => plot.toScreen(point)));
    spots.forEach((spot, i) => {
      const distance = distanceToPiece(mark, pointer, spot, [spots[i - 1], spots[i + 1]], reach);
      if (distance <= (best?.distance ?? reach)) best = { mark, piece: mark.pieces[i], distance };
    });
  }
  return best;
}

function distanceToPiece(mark, pointer, spot, neighbours, reach) {
  const between = (side, points) => points.some((p) => p[side] <= pointer[side]) && points.some((p) => p[side] >= pointer[side]);
  if (mark.kind === "bars") return between("x", spot) && between("y", spot) ? reach : Infinity;
  if (["dots", "rings", "arrow"].includes(mark.kind)) return distanceToSegment(pointer, spot[0], spot[0]) - (mark.points.length > 50 ? 0 : 6);
  if (mark.kind === "segments" || mark.across) return distanceToSegment(pointer, ...spot);
  // A point of a line or a band owns the stretch that leads halfway to each neighbour.
  const halfways = neighbours.map((next = spot) => spot.map((p, edge) => ({ x: (p.x + next[edge].x) / 2, y: (p.y + next[edge].y) / 2 })));
  if (mark.kind === "area") return between("x", halfways.flat()) && between("y", spot) ? reach : Infinity;
  return Math.min(...halfways.flatMap((ends) => ends.map((end, edge) => distanceToSegment(pointer, spot[edge], end))));
}
