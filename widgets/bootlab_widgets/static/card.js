// A tour's card. It has the steps as data and holds the student's answers; the kernel stages a step, and reports.

import { choiceList } from "./asking.js";
import { button, element, hasOwnPage, paragraphs } from "./dom.js";
import { startTask } from "./tasks.js";
import { isRight, mistake, otherAnswers, verdict } from "./verdicts.js";
import { openWork } from "./work-file.js";
import { addWork, changeWork, tickFinished, work } from "./work.js";

const fault = (report) => (report?.fault ? paragraphs(report.fault, ".bl-wrong") : []);

/** `number` is a step, one past the last for the ending, or null outside the tour. It fires "change". */
export class Card extends EventTarget {
  constructor(lab, model, send, overlay, signal) {
    super();
    Object.assign(this, { lab, model, send, overlay, tour: model.get("tour") });
    this.steps = this.tour.steps;
    this.settledByTheRoom = []; // the keys of questions, which room.js keeps up to date
    this.isOneStep = document.documentElement.matches(".bl-one-step"); // embedded alone in another page
    // The result is one element for good, since a screen reader announces only changes to a region that it knows.
    [this.body, this.result, this.foot] = [element("div"), element("div.bl-result", { role: "status" }), element("div")];
    this.room = element("div.bl-room"); // room.js fills it during a lecture
    this.element = element("section.bl-card", { "aria-label": "Guided tour" }, this.body, this.room, this.result, this.foot);
    lab.querySelector(".bl-tour").replaceChildren(this.element);
    this.element.addEventListener("click", (event) => this.ignoreDoubleClick(event), { capture: true });

    const follow = () => this.follow();
    model.on("change:report", follow);
    signal.addEventListener("abort", () => model.off("change:report", follow));
    const takesFocus = hasOwnPage() && window === top && document.activeElement === document.body;
    this.go(...this.opening(), { focus: takesFocus && this.tour.opening !== null, isOpening: true });
  }

  get record() {
    return work().tours[this.tour.id] ?? { seen: [], answers: {} };
  }

  get step() {
    return this.steps[this.number];
  }

  /** The kernel's report, if it is about this place. */
  get report() {
    const report = this.model.get("report");
    return report.number === this.number && report.revealed === this.revealed ? report : null;
  }

  get isAsking() {
    return Boolean(this.step?.asks && !this.revealed);
  }

  answerTo(step) {
    const tries = this.record.answers[step?.key];
    return Array.isArray(tries) && (step.choices.length || step.task) ? tries.at(-1) : undefined;
  }

  /** Where the student was last, or [0] if they have not begun. */
  keptPlace() {
    const [number, revealed] = Array.isArray(this.record.place?.given) ? this.record.place.given : [];
    return Number.isInteger(number) && number >= 0 && number <= this.steps.length ? [number, revealed === true] : [0, false];
  }

  /** The address has the last word on the step, if it names one. */
  opening() {
    const [{ opening }, kept] = [this.tour, this.keptPlace()];
    const isNamed = opening !== 0 || new URLSearchParams(location.search).has("step");
    return isNamed && opening !== kept[0] ? [opening, undefined] : kept;
  }

  /** By the student, or in a lecture by the room. */
  isAnswered(step) {
    return Boolean(this.answerTo(step)) || this.settledByTheRoom.includes(`${this.tour.id}/${step?.key}`);
  }

  /** By default a step opens on its result if it has been answered. */
  go(number, revealed = this.isAnswered(this.steps[number]), { focus = true, isOpening = false } = {}) {
    Object.assign(this, { number, revealed: revealed && Boolean(this.steps[number]?.asks) });
    if (number !== null) {
      const seen = this.step && !this.isAsking ? [this.step.key] : [];
      addWork({ tours: { [this.tour.id]: { place: { given: [number, this.revealed], at: Date.now() }, seen } } });
    }
    this.answer = this.revealed ? this.answerTo(this.step) : undefined;
    if (!(isOpening && this.report)) this.stage();
    this.draw();
    if (focus) this.body.querySelector("h2, .bl-start").focus({ preventScroll: isOpening });
    // In a short window the card scrolls past the picture, which stays put only once the lab has reached the top.
    const isCutOff = this.lab.querySelector(".bl-charts")?.getBoundingClientRect().bottom > innerHeight;
    if (focus && !isOpening && isCutOff && window === top) this.lab.scrollIntoView();
  }

  /** Give the card over to something that is no step of the tour, and that the kernel knows by this `name`. */
  setAside(name, body, foot) {
    Object.assign(this, { number: name, revealed: false, answer: undefined });
    this.stage();
    this.draw([body, foot]);
    this.body.querySelector("h2").focus();
  }

  stage() {
    const { number, revealed, answer } = this;
    // A setting that missed its goal gives way to the step's own.
    const task = this.step?.task;
    const isKept = task?.setting && (task.kind !== "goal" || answer?.right);
    this.send({ action: "tour", number, revealed, value: isKept ? answer?.given : undefined, seed: answer?.seed });
  }

  /** Its second half would land on a card that has just been drawn, and might answer the question unread. */
  ignoreDoubleClick(event) {
    if (event.detail > 1 && this.isJustDrawn) event.stopPropagation();
    else this.isJustDrawn = false;
  }

  /** A setting that is still being measured is locked in when its reading comes. */
  lockIn() {
    if (this.report?.state === "moved") return;
    const answer = this.lab.matches(".bl-stale") ? null : this.task.answer();
    this.isLockingIn = answer === null;
    if (answer?.said === undefined) this.say(answer ?? "soon", paragraphs(answer ?? "Your setting will be locked in as soon as it is measured.", ".bl-answer"));
    else this.reveal(answer);
  }

  /** Commit an answer, or none, and have the step's change made. */
  reveal(answer) {
    if (answer) this.keep({ ...answer, seed: this.model.get("report").seed, at: Date.now(), right: isRight(this.step, answer) });
    this.go(this.number, true, { focus: false });
    this.foot.querySelector("button:last-child").focus({ preventScroll: true });
    this.body.querySelector(".bl-asked")?.scrollIntoView({ block: "nearest" });
  }

  keep(answer) {
    addWork({ tours: { [this.tour.id]: { answers: { [this.step.key]: [answer] } } } });
  }

  choose(i) {
    const [text] = this.step.choices[i] ?? [];
    if (this.isAsking && text) this.reveal({ given: text, said: text });
  }

  next() {
    if (this.isAsking) this.reveal();
    else if (this.isOneStep) return;
    else if (this.number < this.steps.length) this.go(this.number + 1);
    else if (!this.tour.isRecorded) this.go(null);
  }

  back() {
    if (this.revealed || !this.isOneStep) this.go(this.revealed ? this.number : Math.max(this.number - 1, 0), this.revealed ? false : undefined);
  }

  draw(parts) {
    Object.assign(this, { isLockingIn: false, isJustDrawn: true });
    for (const layer of ["own", "source"]) this.overlay.draw(layer);
    const { task } = this.step ?? {};
    this.task = task && (!this.revealed || this.answer) ? startTask(task, this.overlay, this.answer?.given) : null;
    const [body, foot] = parts ?? (this.number === null ? this.closed() : this.step ? this.question() : this.ending());
    this.body.replaceChildren(...body.flat().filter(Boolean));
    this.foot.replaceChildren(...foot.filter(Boolean));
    this.say("", []);
    this.follow();
  }

  /** Bring the live parts up to date with the kernel's report. */
  follow() {
    const { report, step } = this;
    this.lab.classList.toggle("bl-staging", !report);
    this.task?.follow(report);
    if (report?.state === "moved" && (this.revealed || this.task)) {
      const words = this.revealed ? `You have moved the controls, so the explanation is put aside. ${report.sentence}` : "You have moved a control that is no part of this task.";
      this.say(words, [paragraphs(words), button("", "Put the controls back", () => this.go(this.number, this.revealed))]);
    } else if (this.isLockingIn) {
      setTimeout(() => this.isLockingIn && this.lockIn(), 100); // by then the lab has said that it is current
    } else if (!this.revealed) {
      this.say(report?.fault ?? "", fault(report));
    } else if (!report || report.state === "waiting") {
      this.say("waiting", paragraphs("The evidence is coming in. The verdict follows when all of it is there.", ".bl-waiting"));
    } else if (report.state === "unusual") {
      this.say("unusual", paragraphs("This sample is an unusual one, and does not show what most do. Press **New sample** to draw another.", ".bl-answer"));
    } else {
      this.explain(step, report);
    }
    this.dispatchEvent(new Event("change"));
  }

  explain(step, report) {
    // An answer is judged on the sample that it was given for.
    const answer = step.task && this.answer?.seed !== report.seed ? undefined : this.answer;
    if (answer && answer.right === undefined) this.keep(Object.assign(answer, { right: isRight(step, answer, report.accepted) }));
    const parts = [verdict(step, answer, report, this.task?.places), paragraphs(report.explanation, ".bl-explanation"), otherAnswers(step, answer), fault(report)];
    this.say(`${report.seed} ${report.explanation}`, parts);
  }

  /** The result is replaced only when its `gist` changes, or it would be announced again and again. */
  say(gist, parts) {
    if (gist !== this.gist) this.result.replaceChildren(...parts.flat().filter(Boolean));
    this.gist = gist;
  }

  closed() {
    const [number] = this.keptPlace();
    const label = number % this.steps.length ? `▶ Back to step ${number + 1} of the tour` : "▶ Take the guided tour";
    return [[button(".bl-start", label, () => this.go(number % this.steps.length))], []];
  }

  question() {
    const { step } = this;
    const forward = !this.isOneStep && button(".bl-forward", "Next ▶", () => this.next());
    if (this.revealed) {
      const again = button(".bl-quiet", "Redo this step", () => this.go(this.number, false));
      return [[this.heading(step.title), paragraphs(step.question, ".bl-asked")], [this.footer(again, forward)]];
    }
    const choices = step.choices.length > 0 && choiceList(step.choices.map(([text]) => text), (i) => this.choose(i));
    const body = [this.heading(step.title), paragraphs(step.text), paragraphs(step.question, ".bl-question"), choices, this.task?.controls];
    const skip = button(".bl-quiet", "Just show me", () => this.reveal());
    if (this.task) return [body, [this.footer(skip, button(".bl-forward", this.task.constructor.verb, () => this.lockIn()))]];
    return [body, [this.footer(choices ? skip : step.asks ? button(".bl-forward", "Show", () => this.reveal()) : forward)]];
  }

  ending() {
    const { seen, answers } = this.record;
    const entry = (step, i) => {
      const tries = Array.isArray(answers[step.key]) ? answers[step.key] : [];
      const words = tries[0]?.right === false ? mistake(step, tries) : !seen.includes(step.key) && "You skipped it.";
      return words && element("li", {}, button(".bl-quiet", `${i + 1}. ${step.title}`, () => this.go(i)), " ", words);
    };
    const recap = this.steps.map(entry).filter(Boolean);
    if (this.tour.notebook && this.steps.every((step) => seen.includes(step.key))) tickFinished([this.tour.notebook]);
    const onward = ({ notebook, title, path }) => element("li", {}, path === "main" ? "Next on the main path: " : "Optional: ", element("a", { href: notebook }, title));
    const body = [
      this.heading("What to take away"),
      paragraphs(this.tour.ending),
      recap.length > 0 && [element("h3", {}, "Worth another look"), element("ul.bl-recap", {}, recap)],
      this.tour.notebook && element("h3", {}, "What comes next"),
      this.tour.notebook && element("ul.bl-onward", {}, element("li", {}, "The exercises are further down this page."), this.tour.onward.map(onward)),
    ];
    return [body, [this.footer(!this.tour.isRecorded && button(".bl-forward", "Explore the whole lab ▶", () => this.next()))]];
  }

  heading(title) {
    const { seen } = this.record;
    const dot = (step, i) =>
      button(seen.includes(step.key) ? ".bl-seen" : "", `${i + 1}`, () => this.go(i), {
        title: step.title,
        "aria-label": `Step ${i + 1}: ${step.title}`,
        "aria-current": i === this.number ? "step" : "false",
      });
    const tools = [button(".bl-quiet", "Your work", () => this.showWork()), !this.tour.isRecorded && button(".bl-quiet", "Leave", () => this.go(null), { "aria-label": "Leave the tour" })];
    const nav = element("nav", { "aria-label": "Steps", "data-address": `step=${this.number + 1}` }, this.steps.map(dot), element("span", {}, tools));
    return [nav, element("h2", { tabIndex: -1 }, title)];
  }

  footer(...buttons) {
    const back = button("", "◀ Back", () => this.back(), { disabled: this.number === 0 && !this.revealed });
    return element("footer", {}, !this.isOneStep && back, buttons);
  }

  showWork() {
    const forget = () => {
      changeWork((all) => delete all.tours[this.tour.id]);
      this.go(0, false);
    };
    openWork(this.lab, () => this.go(this.number, undefined, { focus: false }), forget);
  }
}
