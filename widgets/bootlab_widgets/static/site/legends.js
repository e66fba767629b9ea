// Legends without a kernel: every line was recorded, and those that are switched off are made transparent.

/** The `traits` of a frame's widgets, with the marks that have these labels switched `off`. */
export function withLegend(traits, panels, off) {
  const changed = Object.fromEntries(Object.entries(traits).map(([id, each]) => [id, { ...each }]));
  const isOff = ([, , , , label]) => off.has(label);
  for (const panel of panels) {
    for (const [i, id] of panel.curves.entries()) {
      changed[id] = { ...changed[id], opacities: panel.layers[i].map((mark) => (isOff(mark) ? 0 : mark[5])) };
    }
  }
  // A mark without a name has no tooltip, and no row in the table.
  const unnamed = (layer) => layer.map((mark) => (isOff(mark) ? [mark[0], "", ...mark.slice(2)] : mark));
  return [changed, panels.map((panel) => ({ ...panel, layers: panel.layers.map(unnamed) }))];
}

export function markLegend(lab, off) {
  for (const entry of lab.querySelectorAll(".bl-legend button")) {
    const isOn = !off.has(entry.dataset.key);
    entry.setAttribute("aria-pressed", isOn);
    entry.title = isOn ? "Hide" : "Show";
  }
}
