// A student's phone in the room. It shows whatever the server last said, and so can join or wake at any time.

import { choiceList, slider } from "../asking.js";
import { button, element, paragraphs } from "../dom.js";
import { sampleParts } from "./sample.js";

const ADDRESS = `${location.pathname.replace(/\/$/, "")}/question`;
const [question, result, trouble] = ["question", "result", "trouble"].map((id) => document.getElementById(id));
const PATIENCE = 30_000; // the server answers a poll within 20 s
let shown = {};
let poll;

async function ask(query, options) {
  const reply = await fetch(ADDRESS + query, options);
  const view = await reply.json();
  if (!reply.ok) throw Object.assign(new Error(view.refusal), { isRefusal: true });
  return view;
}

let sending = Promise.resolve();
function send(answer) {
  const body = JSON.stringify({ key: shown.key, round: shown.round, answer });
  // One at a time, so that the answer that was given last is the one that counts.
  sending = sending.then(async () => {
    try {
      show(await ask("", { method: "POST", body, signal: AbortSignal.timeout?.(8000) }));
      trouble.textContent = "";
    } catch (error) {
      trouble.textContent = error.isRefusal ? error.message : "Your answer did not get through. Please give it again.";
    }
  });
}

function controls({ kind, parts, options, start, yours }) {
  if (kind === "choice") return [choiceList(options, (i) => send([i]))];
  if (kind === "draw") return [button(".bl-forward", "Draw my sample", () => send([]))];
  if (kind === "watch") return [];
  const places = parts.map((_, i) => yours?.[i] ?? start);
  const stops = options.map((text, i) => [text, i]);
  const sliders = parts.map((part, i) => slider(part, stops, places[i], (place) => places.splice(i, 1, place)));
  return [...sliders, button(".bl-forward", "Send my answer", () => send(places))];
}

function questionParts(view) {
  const isOpen = !view.revealed && !(view.kind === "draw" && view.yours);
  const title = (view.title ?? "You are in the room") + (view.round > 1 ? `: round ${view.round}` : "");
  const background = view.text && element("details", {}, element("summary", {}, "What was said"), paragraphs(view.text));
  return [element("h1", { tabIndex: -1 }, title), background, paragraphs(view.question ?? "", ".bl-question"), isOpen && controls(view)];
}

function resultParts({ kind, options, yours, revealed, outcome, sample }) {
  if (kind === "draw") return sample ? sampleParts(sample) : yours ? paragraphs("Your sample is on its way.") : [];
  const said = yours && element("p", {}, "You answered: ", element("b", {}, yours.map((i) => options[i]).join(", ")));
  if (revealed) return [said, paragraphs(outcome || "Watch the screen for the result.")];
  if (kind === "watch") return paragraphs("Watch the screen. The next question will appear here.");
  return said ? [said, paragraphs("You can change that until the result is shown.")] : [];
}

function show(view) {
  if (view.version < shown.version) return; // it was overtaken on its way
  const differs = (pick) => JSON.stringify(pick(view)) !== JSON.stringify(pick(shown));
  if (differs((each) => [each.key, each.kind, each.round, each.revealed, each.parts, each.kind === "draw" && each.yours])) {
    question.replaceChildren(...questionParts(view).flat().filter(Boolean));
    question.firstChild.focus();
    trouble.textContent = "";
  }
  if (differs((each) => ({ ...each, version: 0 }))) result.replaceChildren(...resultParts(view).flat().filter(Boolean));
  for (const [i, choice] of question.querySelectorAll(".bl-choice").entries()) choice.setAttribute("aria-pressed", view.yours?.[0] === i);
  shown = view;
}

async function follow() {
  let isBehind = true;
  for (;;) {
    poll = new AbortController();
    const giveUp = setTimeout(() => poll.abort(), PATIENCE);
    try {
      show(await ask(isBehind ? "" : `?after=${shown.version}`, { signal: poll.signal }));
      if (isBehind) trouble.textContent = "";
      isBehind = false;
    } catch (error) {
      isBehind = true;
      if (error.name !== "AbortError") {
        trouble.textContent = error.isRefusal ? error.message : "The connection is lost. This page keeps trying.";
        await new Promise((go) => setTimeout(go, 1000 + 2000 * Math.random())); // not all phones at once
      }
    }
    clearTimeout(giveUp);
  }
}

// A poll that was under way when the phone fell asleep may never be answered.
document.addEventListener("visibilitychange", () => document.hidden || poll.abort());
addEventListener("online", () => poll.abort());
follow();
