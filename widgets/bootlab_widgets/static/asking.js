// A question's choices and sliders. A tour's card and a phone in the room both use these.

import { button, element } from "./dom.js";

export function choiceList(texts, choose) {
  const choice = (text, i) => button(".bl-choice", [element("b", {}, `${i + 1}.`), " ", element("span", {}, text)], () => choose(i));
  return element("ol.bl-choices", {}, texts.map((text, i) => element("li", {}, choice(text, i))));
}

/** `stops` are pairs of a text and a value. */
export function nearestStop(stops, value) {
  return stops.reduce((best, [, each], i) => (Math.abs(each - value) < Math.abs(stops[best][1] - value) ? i : best), 0);
}

/** A slider over `stops`. Its `show` moves it to the stop that is nearest to a value. */
export function slider(label, stops, start, moved) {
  const readout = element("b", { "aria-hidden": true });
  const input = element("input", { type: "range", min: 0, max: stops.length - 1 });
  const row = element("label.bl-guess", {}, element("span", {}, label), input, readout);
  row.show = (value) => {
    input.value = nearestStop(stops, value);
    readout.textContent = stops[input.value][0];
    input.setAttribute("aria-valuetext", readout.textContent);
    return stops[input.value][1];
  };
  input.oninput = () => moved(row.show(stops[input.value][1]));
  row.show(start);
  return row;
}
