// Blocks of a series fly from one panel to their places in another.

const FLIGHT = 650;
const LONGEST_SHOW = 4500;

function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** Each block is where it starts in the source, where it starts in the target, and its length. */
export function carry(lab, source, target, blocks) {
  lab.querySelector(".bl-carry")?.remove();
  if (lab.querySelector(".bl-enlarged")) return;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches || !source.box || !target.box) return;
  const series = source.marks().findLast((mark) => mark.kind === "line" && !mark.across);
  if (!series) return;
  const { left, top, width, height } = lab.getBoundingClientRect();
  const stage = svg("svg", { class: "bl-carry", viewBox: `${left} ${top} ${width} ${height}`, "aria-hidden": true });
  const xAt = (plot, date) => plot.toScreen({ x: date, y: 0 }).x;
  const slab = (plot, start, length, name) =>
    svg("rect", { class: name, x: xAt(plot, start), y: plot.box.top, width: xAt(plot, start + length) - xAt(plot, start) + 0.5, height: plot.box.height });

  const gap = Math.min(FLIGHT / 2, LONGEST_SHOW / blocks.length);
  const flights = blocks.map(([from, to, length], i) => {
    const points = series.points.filter(({ x }) => x > from && x <= from + length).map((point) => source.toScreen(point));
    const block = svg("g", { class: "bl-block", "data-from": from, "data-to": to });
    block.append(slab(source, from, length, "bl-slab"), svg("path", { d: `M${points.map((p) => `${p.x} ${p.y}`).join("L")}h.01` }));
    // A curtain hides the block's place until it lands.
    const curtain = slab(target, to, length, "bl-curtain");
    stage.prepend(curtain);
    stage.append(block);
    const landed = `translate(${xAt(target, to) - xAt(source, from)}px, ${target.box.top - source.box.top}px)`;
    const frames = [{ opacity: 1, transform: "none" }, { opacity: 1, transform: landed }];
    return block.animate(frames, { delay: i * gap, duration: FLIGHT, easing: "ease-in-out" }).finished.then(() => curtain.remove());
  });
  lab.append(stage);
  // The show belongs to this picture, and ends with it.
  const picture = () => lab.querySelector(".bl-sentence").dataset.for + lab.querySelector(".bl-charts").className;
  const begunWith = picture();
  const watch = setInterval(() => picture() !== begunWith && stage.remove(), 50);
  Promise.all(flights).then(() => {
    stage.remove();
    clearInterval(watch);
  });
}
