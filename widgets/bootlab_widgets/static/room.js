// The lecturer's side of the room: it tells the server what the card is asking, and shows what comes back.

import { nearestStop } from "./asking.js";
import { button, element, openDialog, paragraphs } from "./dom.js";
import { bars, dots } from "./room-results.js";

const DRAW = "draw";
const QUIET = 120; // milliseconds; the phones need not follow each position of a drag

/** A card's step as the phones get it, with no word of the answer. */
function questionOf(card) {
  const { tour, number } = card;
  const step = number === DRAW ? tour.draw : card.step;
  if (!step) return null;
  const { title, text, question, choices, task } = step;
  const asked = { key: `${tour.id}/${step.key}`, lesson: document.title.split(" · ")[0], title, text, question, kind: "watch", parts: [], options: [] };
  if (number === DRAW) return { ...asked, kind: "draw" };
  if (choices.length) return { ...asked, kind: "choice", parts: [""], options: choices.map(([choice]) => choice) };
  if (task?.settingStops?.length) {
    const options = task.settingStops.map(([label]) => label);
    return { ...asked, kind: "slider", parts: [task.settingLabel], options, start: options.length >> 1 };
  }
  if (!task?.stops) return asked;
  const parts = task.at.map((_, i) => card.task?.places?.[i] ?? "Your guess");
  return { ...asked, kind: "slider", parts, options: task.stops.map(([label]) => label), start: nearestStop(task.stops, task.start) };
}

/** For each part of the question, the places of the options that are right; null until that is known. */
function rightOptions({ step, report, revealed }, { options }) {
  if (!revealed || report?.state !== "ready") return null;
  if (step.choices.length) return [[options.indexOf(step.answer)]];
  if (!options.length || !report.accepted || step.task.kind === "goal") return null; // a goal is judged by a reading
  const stops = step.task.settingStops ?? step.task.stops;
  return report.accepted.map(([low, high]) => stops.flatMap(([, value], place) => (value >= low && value <= high ? [place] : [])));
}

export class Room {
  /** `address` is where the server's routes for the lecturer are. A lab without a tour has no `card`. */
  constructor(lab, address, card, signal) {
    Object.assign(this, { lab, address, card, signal, news: {}, sent: {} });
    this.bar = element("div.bl-room-bar", { hidden: true });
    this.count = element("b");
    lab.append(this.bar);
    card?.addEventListener("change", () => this.steer());
    document.addEventListener("visibilitychange", () => this.steer({ anew: true }), { signal });
    signal.addEventListener("abort", () => this.socket.close());
    this.connect();
  }

  connect() {
    this.socket = new WebSocket(`${location.origin.replace("http", "ws")}${this.address}/socket`);
    this.socket.onopen = () => this.steer({ anew: true });
    this.socket.onmessage = ({ data }) => this.hear(JSON.parse(data));
    this.socket.onclose = () => {
      if (!this.news.link || this.signal.aborted) return; // this is not the lecturer's browser
      this.count.textContent = "The room is cut off. Trying again…";
      setTimeout(() => this.connect(), 2000);
    };
  }

  /** Sends a message unless it is the same as the last of its kind. Only the tab in view steers. */
  send(message) {
    const text = JSON.stringify(message);
    if (this.socket.readyState !== WebSocket.OPEN || document.hidden || this.sent[message.action] === text) return;
    this.sent[message.action] = message.action === "again" ? "" : text;
    this.socket.send(text);
  }

  steer({ anew = false } = {}) {
    if (anew) this.sent = {};
    const { card } = this;
    const report = card?.report;
    this.question = card ? questionOf(card) : null;
    const isIn = card?.revealed && report?.state === "ready";
    const outcome = isIn ? [card.step.answer && `The answer: **${card.step.answer}.**`, report.explanation].filter(Boolean).join("\n\n") : "";
    this.right = this.question && rightOptions(card, this.question);
    this.send({ action: "show", question: this.question, revealed: Boolean(card?.revealed), outcome, right: this.right });
    clearTimeout(this.waiting);
    if (report?.samples) this.waiting = setTimeout(() => this.send({ action: "samples", key: this.question.key, samples: report.samples, setting: report.setting }), QUIET);
    this.draw();
  }

  hear(news) {
    const isFirst = !this.news.link;
    this.news = news;
    if (this.card) this.card.settledByTheRoom = news.settled;
    if (isFirst) this.open();
    this.count.textContent = `${news.phones} ${news.phones === 1 ? "phone" : "phones"}`;
    if (this.card?.number === DRAW && news.key === this.question.key && news.answered !== this.drawn) {
      this.drawn = news.answered;
      this.card.send({ action: "tour", number: DRAW, value: this.drawn });
    }
    this.draw();
  }

  open() {
    const save = element("a", { href: `${this.address}/tallies.csv`, download: "tallies.csv" }, "Save the tallies");
    const draw = this.card?.tour.draw && button("", "Everyone draws a sample", () => this.startDrawing());
    const link = element("span", {}, "Join at ", element("b", {}, this.shortLink()));
    this.bar.append(...[link, button("", "QR code", () => this.showCode()), this.count, draw, save].filter(Boolean));
    this.bar.hidden = false;
    if (!this.card && !this.news.phones) this.showCode();
    const isReloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (draw && isReloaded && this.news.key === `${this.card.tour.id}/${DRAW}`) this.startDrawing();
  }

  shortLink() {
    return this.news.link.replace(/^http:\/\//, "");
  }

  showCode() {
    const code = element("img", { src: `${this.address}/code.svg`, alt: "A QR code of the link below" });
    openDialog(this.lab, "Join with your phone", code, element("p", {}, this.shortLink())).classList.add("bl-join");
  }

  startDrawing() {
    const { card } = this;
    const [back, { title, text }] = [card.number === DRAW ? this.cameFrom : card.number, card.tour.draw];
    Object.assign(this, { cameFrom: back, drawn: undefined });
    const leave = button(".bl-forward", back === null ? "Back to the lab" : "Back to the tour", () => card.go(back));
    const address = back === null ? {} : { "data-address": `step=${back + 1}` };
    card.setAside(DRAW, [element("h2", { tabIndex: -1, ...address }, title), ...paragraphs(text)], [element("footer", {}, leave)]);
  }

  /** The card's part: the count while the room answers, and its answers after the reveal. */
  draw() {
    const { card, news, question } = this;
    if (!card || !news.link) return;
    const isCurrent = question && question.kind !== "watch" && news.key === question.key;
    const rounds = isCurrent && card.revealed ? news.rounds : undefined;
    const gist = JSON.stringify([isCurrent && [news.key, news.answered, news.phones, news.round], card.revealed, rounds, card.report?.state, card.report?.sentence]);
    if (gist === this.gist) return;
    this.gist = gist;
    const { parts, shapes } = !isCurrent ? { parts: [] } : rounds?.length ? this.results(rounds) : { parts: card.revealed ? [] : [this.progress()] };
    const again = () => (card.revealed ? card.go(card.number, false) : this.send({ action: "again" }));
    this.again ??= button("", "Ask again", null, { title: "Let the room discuss, and take a new round of answers" });
    Object.assign(this.again, { onclick: again, hidden: !(isCurrent && question.kind !== "draw" && (news.answered || rounds?.length)) });
    this.box ??= card.room.appendChild(element("div"));
    this.box.replaceChildren(...parts);
    if (!this.again.isConnected) card.room.append(this.again);
    card.overlay.draw("room", card.report?.panel, shapes);
  }

  progress() {
    const { answered, phones, round } = this.news;
    const verb = this.question.kind === "draw" ? "drawn a sample" : "answered";
    const words = `${round > 1 ? `Round ${round}: ` : ""}${answered} of ${Math.max(phones, answered)} have ${verb}.`;
    return element("p.bl-reading", {}, element("b", {}, words), " ", this.question.kind === "draw" && this.card.report?.sentence);
  }

  results(rounds) {
    const { step, report, overlay } = this.card;
    if (step.task?.kind === "goal" && report?.state === "ready") {
      const shown = step.task.settingStops.findIndex(([, value]) => value === report.value);
      return { parts: [...bars(this.question, rounds, [shown]), element("p", {}, "The ticked setting is on target. Others may be too.")] };
    }
    if (!step.task || step.task.setting) return { parts: bars(this.question, rounds, this.right?.[0] ?? []) };
    const axis = overlay.panels()[report?.panel]?.x;
    return axis ? dots(step.task, rounds, axis) : { parts: [] };
  }
}
