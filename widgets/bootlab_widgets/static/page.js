// Joins the other scripts to one lab on the page and to its kernel.

import { describePanels, nameControls, showTable } from "./access.js";
import { dropUnused, keepInPanels } from "./bqplot.js";
import { Card } from "./card.js";
import { carry } from "./carrying.js";
import { deliverParcels } from "./courier.js";
import { explainTerms } from "./glossary.js";
import { Overlay } from "./overlay.js";
import { measureForPaper } from "./paper.js";
import { followKeys, followPointer, Tooltip } from "./pointing.js";
import { Plot } from "./reading.js";
import { Room } from "./room.js";
import { expectAnswers, followInAddress } from "./session.js";
import { copyFrom, showSnippet } from "./sharing.js";
import { followTourKeys } from "./tour-keys.js";
import { followUploads } from "./upload.js";
import { keepExercises, tickFinished } from "./work.js";

/** The models that the model of `Scripts` names, and their manager. */
export async function widgetsOf(scripts) {
  const manager = scripts.widget_manager;
  const widget = (name) => scripts.get(name) && manager.get_model(scripts.get(name).replace("IPY_MODEL_", ""));
  const [courier, pointer, card] = await Promise.all(["courier", "pointer", "card"].map(widget));
  return { manager, courier, pointer, card };
}

/** Called once for each lab. Returns what to call for each view of the lab. */
export async function start(scripts) {
  const widgets = await widgetsOf(scripts);
  deliverParcels(widgets.courier, widgets.manager);
  return (lab, signal) => attach(lab, scripts, widgets, signal);
}

/** The kernel redraws buttons as HTML, which would drop the keyboard's focus. */
function keepFocus(listen) {
  let focused = null;
  listen("focusin", ({ target }) => {
    focused = target.dataset.key && !target.closest(".bl-tour") ? { target, within: target.closest(".widget-html") } : null;
  });
  return () => {
    if (!focused || focused.target.isConnected || document.activeElement !== document.body) return;
    const { key } = focused.target.dataset;
    const same = [...focused.within.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
    same?.focus({ preventScroll: true });
  };
}

function attach(lab, scripts, { manager, pointer, card: cardModel }, signal) {
  const listen = (type, handler, options) => lab.addEventListener(type, handler, { signal, ...options });
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  const send = (message) => pointer.send({ ...message, reducedMotion: reducedMotion.matches }, {});
  const panels = () => pointer.get("panels");
  const plot = (number) => new Plot(lab, panels()[number], number);
  const plotAt = (element) => {
    const number = panels().findIndex(({ name }) => element?.closest(`.${name}`));
    return number >= 0 && plot(number).box ? plot(number) : null;
  };
  // JupyterLab and Notebook take the arrow keys for themselves, unless the focused element itself objects.
  listen("focusin", ({ target }) => (target.dataset.lmSuppressShortcuts = "true"));

  listen("click", ({ target }) => {
    const link = target.closest(".bl-drawer")?.querySelector(".bl-share");
    if (target.matches(".bl-copy")) copyFrom(Object.assign(target.nextElementSibling, { value: link.href, hidden: false }), target);
    if (target.matches(".bl-embed")) showSnippet(lab, link.search, "The server must name the other site, with --embed-origin.");
    const button = target.closest("[data-action]");
    // On a phone the enlarged panel takes the place of the first, which may have scrolled away.
    if (button?.dataset.action === "enlarge" && innerWidth <= 640) lab.querySelector(".bl-charts").scrollIntoView();
    // A caution goes once it is cured, and would take the focus with it.
    if (button?.dataset.action === "cure") Object.assign(lab.querySelector(".bl-picture"), { tabIndex: -1 }).focus({ preventScroll: true });
    if (button?.dataset.action === "table") showTable(lab, plotAt(button));
    else if (button) send({ ...button.dataset, panel: plotAt(button)?.number });
  });
  listen("keydown", (event) => {
    const enlarged = plotAt(lab.querySelector(".bl-enlarged"));
    if (event.key === "Escape" && enlarged) send({ action: "enlarge", panel: enlarged.number });
  });
  // The axes hold still for as long as a slider is held.
  listen("pointerdown", ({ target }) => {
    if (!target.closest(".slider-container")) return;
    send({ action: "press", down: true });
    const held = new AbortController();
    const release = () => {
      held.abort();
      send({ action: "press", down: false });
    };
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, release, { signal: held.signal });
  });

  const tooltip = new Tooltip(lab);
  const terms = explainTerms(lab, scripts.get("glossary"), signal);
  const overlay = new Overlay(lab, panels);
  const card = cardModel && new Card(lab, cardModel, send, overlay, signal);
  card?.addEventListener("change", terms);
  if (card) followTourKeys(lab, card, signal);
  if (scripts.get("room")) new Room(lab, scripts.get("room"), card, signal);
  tickFinished();
  keepExercises(signal);
  followUploads(lab, listen);
  measureForPaper(lab, signal);
  const tidying = [() => dropUnused(lab), keepInPanels(lab, panels, manager, signal), describePanels(lab, plotAt)];
  nameControls(lab, signal);
  const afterRedraw = [
    ...tidying,
    terms,
    () => overlay.refresh(),
    followInAddress(lab),
    keepFocus(listen),
    followPointer(tooltip, plotAt, send, listen),
    followKeys(tooltip, plotAt, send, listen),
  ];
  let waiting = 0;
  const redraws = new MutationObserver((changes) => {
    if (waiting || changes.every(({ target, type }) => type === "childList" && !target.closest(".widget-html"))) return;
    waiting = setTimeout(() => {
      waiting = 0;
      for (const refresh of afterRedraw) refresh();
    });
  });
  redraws.observe(lab, { subtree: true, childList: true, attributeFilter: ["d"] });

  const answered = expectAnswers(lab, send, listen);
  const receive = ({ action, source, target, blocks }) => (action === "carry" ? carry(lab, plot(source), plot(target), blocks) : answered());
  pointer.on("msg:custom", receive);
  signal.addEventListener("abort", () => {
    redraws.disconnect();
    pointer.off("msg:custom", receive);
  });
  for (const tidy of [...tidying, terms]) tidy();
  lab.appendChild(document.createElement("style")).textContent = `.${scripts.get("still")} { display: none; }`;
  lab.classList.add("bl-live");
}
