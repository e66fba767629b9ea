// Stands in for the kernel on a site: it answers the page's messages with frames that recording.py made.

import { inSafeOrder } from "../bqplot.js";
import { start as startPage, widgetsOf } from "../page.js";
import { share } from "../reading.js";
import { showSnippet } from "../sharing.js";
import { markLegend, withLegend } from "./legends.js";

export async function start(scripts) {
  const player = new Player(await widgetsOf(scripts));
  const { courier, pointer, card } = player;
  pointer.send = (message) => player.receive(message);
  courier.send = () => {};
  if (card) {
    const [tour, step] = [card.get("tour"), Number(new URLSearchParams(location.search).get("step"))];
    if (Number.isInteger(step) && step >= 1 && step <= tour.steps.length + 1) tour.opening = step - 1;
  }
  const attach = await startPage(scripts);
  return (lab, signal) => {
    player.lab = lab;
    // The page opens on its first frame, so the others can wait until that is drawn.
    setTimeout(() => player.place ?? player.stage({ number: card ? 0 : null, revealed: false, isOpening: true }), 300);
    attach(lab, signal);
    const legend = new MutationObserver(() => markLegend(lab, player.off));
    for (const holder of lab.querySelectorAll(".bl-picture")) legend.observe(holder, { subtree: true, childList: true });
  };
}

class Player {
  constructor(widgets) {
    Object.assign(this, widgets, { reels: new Map(), sent: {}, followed: new Set(), off: new Set() });
  }

  receive(message) {
    const { action } = message;
    if (action === "ping") this.pointer.trigger("msg:custom", { action: "answer" });
    if (action === "tour") this.stage(message);
    if (action === "touch" && this.reel) this.drag(message);
    if (action === "enlarge") this.enlarge(message.panel);
    if (action === "share") showSnippet(this.lab, "", location.protocol === "file:" ? "Put the site on a web server first, and then share it from there." : "");
    if (action === "toggle" && this.reel) {
      if (!this.off.delete(message.key)) this.off.add(message.key);
      this.show();
    }
  }

  load(number) {
    if (!this.reels.has(number)) {
      const forget = (error) => {
        this.reels.delete(number);
        throw error;
      };
      this.reels.set(number, window.bootlabLoad(`${this.manager.recording}-${number}`).catch(forget));
    }
    return this.reels.get(number);
  }

  /** A tour's ending keeps the picture of its last step. */
  async stage(place) {
    const steps = this.card?.get("tour").steps ?? [{}];
    const number = Math.min(place.number ?? 0, steps.length - 1);
    this.place = place;
    this.lab.querySelector(".bl-broken")?.remove();
    const reel = await this.load(number).catch((error) => this.apologise(error));
    if (!reel || this.place !== place) return;
    this.reel = reel;
    this.frames = reel.frames.filter(({ revealed }) => revealed === (steps[number].asks === true && (place.revealed || place.number > number)));
    const staged = this.frames.find((frame) => frame.isStaged);
    const own = (control) => (control.name === steps[number].task?.setting ? control.values.indexOf(place.value) : -1);
    this.stops = reel.controls.map((control, i) => (own(control) < 0 ? staged.stops[i] : own(control)));
    Object.assign(this, { staged: this.stops.join(), off: new Set(staged.off), sent: {} });
    await Promise.all(reel.controls.map((control) => this.follow(control, place.isOpening)));
    if (!place.isOpening) this.enlarge();
    this.show({ withControls: true });
    if (steps[number + 1]) setTimeout(() => this.load(number + 1).catch(() => {}), 500);
  }

  async follow({ widget, trait }, isOpening) {
    if (this.followed.has(widget)) return;
    this.followed.add(widget);
    const model = await this.manager.get_model(widget);
    const moved = () => {
      const i = this.reel.controls.findIndex((control) => control.widget === widget);
      if (i < 0 || this.stops[i] === Number(model.get(trait))) return;
      this.stops[i] = Number(model.get(trait));
      this.show();
    };
    model.on(`change:${trait}`, moved);
    if (isOpening) moved(); // a quick reader may have moved it while the frames were loading
  }

  /** A drag leads to the frame, one control away, in which the knob is nearest to the pointer. */
  drag({ what, x, y }) {
    const panels = this.pointer.get("panels");
    const away = ([action, panel, across, up]) => (action === what ? Math.hypot(across - share(panels[panel].x, x), up === null ? 0 : up - share(panels[panel].y, y)) : Infinity);
    const distance = (frame) => Math.min(...frame.knobs.map(away));
    const near = this.frames.filter((frame) => frame.stops.filter((stop, i) => stop !== this.stops[i]).length === 1);
    this.stops = [...near.reduce((best, frame) => (distance(frame) < distance(best) - 1e-9 ? frame : best), this.frame).stops];
    this.show({ withControls: true });
  }

  get frame() {
    return this.frames.find((frame) => frame.stops.join() === this.stops.join());
  }

  /** A control that the reader is holding is left alone. */
  show({ withControls = false } = {}) {
    const { frame, reel, pointer, card } = this;
    reel.parsed ??= [];
    const value = (place) => (reel.parsed[place] ??= window.bootlabValue(reel.values[place]));
    const valued = (places) => Object.fromEntries(Object.entries(places).map(([trait, place]) => [trait, value(place)]));
    const recorded = Object.fromEntries(Object.entries(frame.traits).map(([id, places]) => [id, valued(places)]));
    this.firstPanels ??= pointer.get("panels");
    const [traits, panels] = withLegend(recorded, recorded[pointer.model_id]?.panels ?? this.firstPanels, this.off);
    traits[pointer.model_id] = { panels };
    if (card) {
      const report = { ...(traits[card.model_id]?.report ?? card.get("report")), number: this.place.number, revealed: this.place.revealed };
      const hasMoved = this.place.revealed && this.stops.join() !== this.staged;
      delete traits[card.model_id]; // so that it comes last, after the picture that it speaks of
      traits[card.model_id] = { report: hasMoved ? { ...report, state: "moved", sentence: frame.sentence } : report };
    }
    for (const { widget, trait } of reel.controls) {
      delete this.sent[widget]?.[trait];
      if (!withControls) delete traits[widget]?.[trait];
    }
    const changes = Object.entries(traits).flatMap(([id, all]) => {
      const before = this.sent[id] ?? {};
      this.sent[id] = { ...before, ...all };
      const changed = Object.entries(all).filter(([trait, value]) => (trait === "opacities" ? `${before[trait]}` !== `${value}` : before[trait] !== value));
      return changed.length ? inSafeOrder(Object.fromEntries(changed), before).map((state) => [id, state]) : [];
    });
    this.courier.set("parcel", { number: Math.random(), changes });
    markLegend(this.lab, this.off);
  }

  /** With no panel, or with the one that is enlarged, all are shown again. */
  enlarge(panel) {
    const charts = this.pointer.get("panels").map(({ name }) => this.lab.querySelector(`.${name}`));
    const chosen = charts[panel]?.matches(".bl-enlarged") ? undefined : charts[panel];
    for (const chart of this.lab.querySelectorAll(".bl-chart")) chart.classList.toggle("bl-enlarged", chart === chosen);
    this.lab.querySelector(".bl-charts").classList.toggle("bl-one-enlarged", Boolean(chosen));
  }

  apologise(error) {
    const notice = Object.assign(document.createElement("p"), { className: "bl-alert bl-broken", role: "alert" });
    notice.textContent = `This picture could not be loaded (${error.message}). Check the connection, and reload the page.`;
    this.lab.querySelector(".bl-main").prepend(notice);
  }
}
