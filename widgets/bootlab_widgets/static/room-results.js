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

/** Neighbouring stops of a slider share a bar, if there are many. */
function groups(options) {
  const size = Math.ceil(options.length / MOST_BARS);
  return Array.from({ length: Math.ceil(options.length / size) }, (_, i) => {
    const texts = options.slice(i * size, (i + 1) * size);
    return { text: [...new Set([texts[0], texts.at(-1)])].join(" to "), holds: (place) => Math.floor(place / size) === i };
  });
}

function key(rounds) {
  return element("p.bl-key", {}, compared(rounds).map(({ name, kind, answers }) => element(`span.${kind}`, {}, `${name}: ${answers.length} ${answers.length === 1 ? "answer" : "answers"}`)));
}

export function bars({ options, kind }, rounds, rightAnswer) {
  const rows = kind === "choice" ? options.map((text, i) => ({ text: `${i + 1}. ${text}`, isRight: text === rightAnswer, holds: (place) => place === i })) : groups(options);
  const row = ({ text, isRight, holds }) => {
    const each = compared(rounds).map(({ answers, name, kind }) => {
      const count = answers.filter(([place]) => holds(place)).length;
      const bar = element(`i.${kind}`);
      bar.style.width = `${(85 * count) / answers.length}%`;
      return element("div.bl-bar", { role: "img", "aria-label": `${name}: ${count}` }, bar, `${count}`);
    });
    return element("li", {}, element(isRight ? "b" : "span", {}, isRight ? `✓ ${text}` : text), each);
  };
  return [key(rounds), element(`ul.bl-bars.bl-of-${kind}`, {}, rows.map(row))];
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
  const middle = (answers) => task.at.map((_, i) => task.stops[answers.map((each) => each[i]).sort((a, b) => a - b)[answers.length >> 1]][0]).join(", ");
  const words = compared(rounds).map(({ name, answers }) => `The middle guess of ${name}: ${middle(answers)}.`);
  return { shapes, parts: [key(rounds), element("p", {}, `Each dot on the chart is one guess. ${words.join(" ")}`)] };
}
