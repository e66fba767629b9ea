// What the room has answered, on the lecturer's screen: bars in the card, or dots on the chart.

import { element } from "./dom.js";
import { share } from "./reading.js";
import { sketched } from "./tasks.js";

const MOST_BARS = 8;

/** The first round and the latest, each with its name and its class. */
function compared(rounds) {
  const named = rounds.map((answers, i) => ({ answers, name: rounds.length > 1 ? `round ${i + 1}` : "the room", kind: i === rounds.length - 1 ? "bl-latest" : "bl-earlier" }));
  return named.filter((_, i) => i === 0 || i === rounds.length - 1);
}

/** Neighbouring stops of a slider share a bar if there are many, but never a right one with a wrong one. */
function groups(options, right) {
  const [size, found] = [Math.ceil(options.length / MOST_BARS), []];
  for (const place of options.keys()) {
    const last = found.at(-1);
    if (last?.length < size && right.includes(last[0]) === right.includes(place)) last.push(place);
    else found.push([place]);
  }
  return found.map((places) => ({ places, text: [...new Set([options[places[0]], options[places.at(-1)]])].join(" to ") }));
}

function key(rounds) {
  return element("p.bl-key", {}, compared(rounds).map(({ name, kind, answers }) => element(`span.${kind}`, {}, `${name}: ${answers.length} ${answers.length === 1 ? "answer" : "answers"}`)));
}

/** `right` has the places of the right options. */
export function bars({ options, kind }, rounds, right) {
  const rows = kind === "choice" ? options.map((text, i) => ({ text: `${i + 1}. ${text}`, places: [i] })) : groups(options, right);
  const row = ({ text, places }) => {
    const isRight = right.includes(places[0]);
    const each = compared(rounds).map(({ answers, name, kind }) => {
      const count = answers.filter(([place]) => places.includes(place)).length;
      const bar = element(`i.${kind}`);
      bar.style.width = `${(85 * count) / answers.length}%`;
      return element("div.bl-bar", { role: "img", "aria-label": `${name}: ${count}` }, bar, `${count}`);
    });
    return element("li", {}, element(isRight ? "b" : "span", {}, isRight ? `✓ ${text}` : text), each);
  };
  return [key(rounds), element(`ul.bl-bars.bl-of-${kind}`, {}, rows.map(row))];
}

function median(places) {
  const sorted = [...places].sort((a, b) => a - b);
  return Math.round((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2);
}

/** The words for the card, and the shapes for the chart. Equal guesses stand side by side. */
export function dots(task, rounds, axis) {
  const shapes = compared(rounds).flatMap(({ answers, kind }, round, all) =>
    answers.flatMap((places, i) =>
      sketched(task, places.map((place) => task.stops[place][1])).knobs.map(({ x, y, part }) => {
        const scatter = ((i * 0.618 + 0.5) % 1) / all.length + round / all.length - 0.5;
        const centre = Math.min(Math.max(part ?? share(axis, x), 0.05), 0.95);
        return { kind: `bl-vote ${kind}`, points: [{ part: centre + scatter * (task.at.length > 1 ? 0.07 : 0.1), y }] };
      })
    )
  );
  const middle = (answers) => task.at.map((_, i) => task.stops[median(answers.map((each) => each[i]))][0]).join(", ");
  const words = compared(rounds).map(({ name, answers }) => `The middle guess of ${name}: ${middle(answers)}.`);
  return { shapes, parts: [key(rounds), element("p", {}, `Each dot on the chart is one guess. ${words.join(" ")}`)] };
}
