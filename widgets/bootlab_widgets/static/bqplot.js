// All that the scripts know of how bqplot draws. None of it is bqplot's public interface.

const PLOT_AREA = ".plotarea_events";

/** Where a panel's plot is on screen, if it has been drawn. */
export function plotBox(panel) {
  return panel?.querySelector(PLOT_AREA)?.getBoundingClientRect();
}

/** One curve of one of a panel's `Lines`: its path, and the points that it is drawn through. */
export function curveOf(panel, layer, number) {
  const curve = panel.querySelectorAll(`${PLOT_AREA} + g > g`)[layer]?.children[number];
  return { path: curve?.querySelector(".line"), points: curve?.__data__.values ?? [] };
}

/** Puts a copy of a curve's path above all the marks, which are dimmed. */
export function layOnTop(path, copy) {
  const lines = path.parentNode.parentNode;
  copy.setAttribute("clip-path", lines.getAttribute("clip-path"));
  lines.parentNode.append(copy);
  lines.parentNode.classList.add("bl-dimmed");
}

/**
 * A widget's `changed` traits as the states to set in turn, given its traits `before`.
 * An axis fixes a tick's text when it first hears of the tick, as ruler.py knows too.
 */
export function inSafeOrder(changed, before) {
  const { tick_labels, ...others } = changed;
  const { tick_values, num_ticks = null } = { ...before, ...changed };
  if (!tick_labels || !tick_values) return [changed];
  const isReworded = !before.tick_labels || Object.entries(before.tick_labels).some(([tick, text]) => (tick_labels[tick] ?? text) !== text);
  if (!isReworded) return [{ tick_labels }, others];
  const noTicks = { num_ticks: 0, tick_values: { dtype: "float64", shape: [0], value: new DataView(new ArrayBuffer(0)) } };
  return [noTicks, { tick_labels }, { ...others, tick_values, num_ticks }];
}

/** bqplot gives every curve a label and an area. Ours show neither, but each would be updated in every redraw. */
export function dropUnused(lab) {
  for (const unused of lab.querySelectorAll(".curve > :not(.line)")) unused.remove();
}

/**
 * bqplot keeps a figure's old size until its room has stayed the same for 0.3 s and it is in view.
 * Here it is drawn anew at once, and until then it is scaled to its room. Returns what to call after a redraw.
 */
export function keepInPanels(lab, panels, manager, signal) {
  function scale(area) {
    const size = ["width", "height"].map((side) => Number(area.getAttribute(side)));
    if (!size.every((length) => length > 0)) return;
    for (const layer of area.closest(".bqplot").querySelectorAll(":scope > svg")) {
      layer.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
      layer.setAttribute("preserveAspectRatio", "none");
    }
  }
  const drawn = new MutationObserver((changes) => {
    for (const { target } of changes) if (target.matches(PLOT_AREA)) scale(target);
  });
  drawn.observe(lab, { subtree: true, attributeFilter: ["width", "height"] });

  const views = new WeakMap();
  const resized = new ResizeObserver((changes) => {
    if (matchMedia("print").matches) return; // paper gets the screen's picture, scaled
    for (const view of changes.map(({ target }) => views.get(target))) {
      view.visible = true;
      if (view.rendered !== false) (view.relayoutImpl ?? view.relayout).call(view);
    }
  });
  signal.addEventListener("abort", () => {
    drawn.disconnect();
    resized.disconnect();
  });

  async function adopt(figure, id) {
    // A screen reader gets each panel's title and tooltips, rather than a jumble of ticks.
    figure.setAttribute("aria-hidden", "true");
    figure.querySelectorAll(PLOT_AREA).forEach(scale);
    const all = await Promise.all(Object.values((await manager.get_model(id)).views));
    views.set(figure, all.find((view) => view.el === figure));
    if (views.get(figure)) resized.observe(figure);
  }
  return () => {
    for (const { name, figure: id } of panels()) {
      const figure = lab.querySelector(`.${name} > .bqplot:not([aria-hidden])`);
      if (figure) adopt(figure, id);
    }
  };
}
