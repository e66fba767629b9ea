// Judging an answer, and saying why. The kernel supplies the accepted ranges, as `is_right` in tasks.py uses them.

import { element, paragraphs } from "./dom.js";

/** The one of an answer's numbers that is furthest outside its range, and which way; or null if none is outside. */
function worstMiss(answer, accepted) {
  const beyond = accepted.map(([low, high], i) => Math.max(answer.numbers?.[i] - high, low - answer.numbers?.[i]));
  if (beyond.every((distance) => distance <= 0)) return null;
  const place = Math.max(beyond.indexOf(Math.max(...beyond)), 0);
  return { place, way: answer.numbers?.[place] > accepted[place][1] ? "high" : "low" };
}

/** Undefined while the truth is not known. */
export function isRight(step, answer, accepted) {
  if (step.choices.length) return answer.given === step.answer;
  const ranges = ["goal", "build"].includes(step.task.kind) ? [[step.task.low, step.task.high]] : accepted;
  return ranges ? !worstMiss(answer, ranges) : undefined;
}

const box = (kind, ...texts) => element(`div${kind}`, {}, paragraphs(texts.filter(Boolean).join("\n\n")));

function onChoice(step, answer) {
  if (answer?.given === step.answer) return [box(".bl-right", `✓ You are right: **${step.answer}.**`)];
  const why = step.choices.find(([text]) => text === answer?.given)?.[1];
  return [answer && box(".bl-wrong", `✗ You chose “${answer.given}”.`, why), box(".bl-answer", `The answer: **${step.answer}.**`)];
}

function onTask(task, answer, accepted, places) {
  const miss = worstMiss(answer, accepted);
  const why = miss && task[`too_${miss.way}`];
  if (task.kind === "sketch") {
    return miss ? box(".bl-wrong", `✗ Your sketch, in yellow, is too ${miss.way} at “${places[miss.place].replace(/^at /, "")}”.`, why) : box(".bl-right", "✓ Your sketch, in yellow, is close.");
  }
  if (task.kind === "guess") {
    return miss ? box(".bl-wrong", `✗ You guessed ${answer.said}, which is too ${miss.way}.`, why) : box(".bl-right", `✓ You guessed **${answer.said}**, which is close.`);
  }
  const yours = `Your ${task.kind === "build" ? "resample" : "setting"} gave ${answer.said}`;
  return miss ? box(".bl-wrong", `✗ ${yours}, which is too ${miss.way}.`, why, task.setting && "The lab now shows a setting that is on target.") : box(".bl-right", `✓ ${yours}, which is on target.`);
}

/** The elements that judge an answer, if there is one, once the report's evidence is in. */
export function verdict(step, answer, report, places) {
  if (step.choices.length) return onChoice(step, answer);
  return answer && report.accepted ? [onTask(step.task, answer, report.accepted, places)] : [];
}

export function otherAnswers(step, answer) {
  const others = step.choices.filter(([text, why]) => why && text !== answer?.given && text !== step.answer);
  const entry = ([text, why]) => element("li", {}, element("b", {}, `“${text}” `), why);
  return others.length > 0 && element("details", {}, element("summary", {}, "Why other answers tempt"), element("ul", {}, others.map(entry)));
}

/** One line of a tour's recap. */
export function mistake(step, [first, latest]) {
  const mended = latest?.right ? " You have since got it right." : "";
  if (step.choices.length) return `You chose “${first.given}”, and the answer is “${step.answer}”.${mended}`;
  const what = { sketch: "Your sketch was off", guess: `Your guess of ${first.said} was off` }[step.task?.kind] ?? `Your try gave ${first.said}, which missed the target`;
  return `${what}.${mended}`;
}
