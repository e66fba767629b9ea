// Checks typed answers on a site, where there is no kernel. A test holds its verdicts equal to those of exercise.py.
{
  /** A comma may group thousands or be the decimal mark. */
  function readings(typed) {
    const text = typed.replace(/\s/g, "").replaceAll("−", "-");
    const grouped = text.replace(/(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])/g, (found) => found.replaceAll(",", ""));
    const decimal = text.replace(/\.(?=(\d{3}\.)*\d{3},)/g, "").replaceAll(",", ".");
    const parsed = (each) => {
      const [top, bottom = "1", ...more] = each.replace(/(?<=\d)(st|nd|rd|th)$|%$/, "").split("/");
      return top && !more.length && !/[box]/i.test(each) ? Number(top) / Number(bottom || 1) / (each.endsWith("%") ? 100 : 1) : NaN;
    };
    return [...new Set([grouped, decimal])].map(parsed).filter(Number.isFinite);
  }

  /** `verdicts` lists values with what is said of an answer near each, the right one first. */
  function verdict(typed, { verdicts, within, hint }) {
    const [numbers, [[right]]] = [readings(typed), verdicts];
    if (!typed.trim()) return `✗ There is no answer yet. ${hint}`;
    if (!numbers.length) return `✗ '${typed.slice(0, 30)}' is not a number. Type one, such as 0.25, 25% or 1/4.`;
    const known = verdicts.find(([value]) => numbers.some((number) => Math.abs(number - value) <= within));
    if (known) return known[1];
    const percentage = numbers.find((number) => right > 0 && right <= 1 && Math.abs(number / 100 - right) <= within);
    if (percentage !== undefined) return `✗ That looks like a percentage. Write it as a share, or add the sign: ${percentage}%.`;
    const misses = numbers.map((number) => `${Number(number.toPrecision(6))} is too ${number > right ? "large" : "small"}`);
    return `✗ ${misses.join("; read with a decimal comma, ")}. ${hint}`;
  }

  for (const form of document.querySelectorAll("form.bl-exercise")) {
    const check = (event) => {
      event.preventDefault();
      const said = form.querySelector("[role=status]");
      said.textContent = verdict(form.querySelector("input").value, JSON.parse(form.dataset.key));
      said.dataset.sign = said.textContent[0];
    };
    Object.assign(form, { onsubmit: check, onchange: check });
  }
}
