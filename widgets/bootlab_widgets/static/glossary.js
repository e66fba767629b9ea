// Explains the glossary's terms on pointing at them or focusing them, in text, menus and legends alike.

const BLOCKS = "p, li, td, th, h1, h2, h3, figcaption b, .bl-table > b, .bl-course strong";
// These take the focus themselves, so they are explained as a whole instead of word by word.
const WHOLES = ".bl-control, .widget-checkbox, .bl-side .widget-vbox > .widget-label, .bl-legend button, .bl-choice, .bl-guess, .bl-reading, .bl-status, .bqplot text";
const NO_PROSE = "a, button, dialog, code, pre, mjx-container, math, .bl-term, style, script";

// A term is a whole word. \b would not do, since it knows no subscripts or accents.
const word = (pattern) => new RegExp(`(?<![\\p{L}\\p{N}_])(?:${pattern})(?![\\p{L}\\p{N}_])`, "gu");

class Glossary {
  constructor(terms) {
    this.terms = terms.map(([name, pattern, meaning]) => ({ name, meaning, pattern, part: new RegExp(pattern, "u") }));
    this.known = new Map();
  }

  /** The terms in a text, from left to right. Where two overlap, the longer wins. */
  find(text) {
    if (this.known.size > 500) this.known.clear();
    if (!this.known.has(text)) {
      const likely = this.terms.filter(({ part }) => part.test(text));
      for (const term of likely) term.finder ??= word(term.pattern); // to make them all would delay the page
      const all = likely.flatMap((term) => [...text.matchAll(term.finder)].map((m) => ({ term, at: m.index, end: m.index + m[0].length })));
      const kept = [];
      for (const found of all.sort((a, b) => a.at - b.at || b.end - a.end)) {
        if (found.at >= (kept.at(-1)?.end ?? 0)) kept.push(found);
      }
      this.known.set(text, kept);
    }
    return this.known.get(text);
  }

  /** Marks each term's first use in each paragraph. */
  mark(root) {
    for (const block of root.querySelectorAll(`:is(${BLOCKS}):not([data-explained])`)) {
      block.dataset.explained = "";
      const [seen, texts, walker] = [new Set(), [], document.createTreeWalker(block, NodeFilter.SHOW_TEXT)];
      while (walker.nextNode()) texts.push(walker.currentNode);
      for (const text of texts.filter((node) => !node.parentElement.closest(NO_PROSE))) {
        // Formulas may not be typeset yet, and must stay in one piece.
        const plain = text.data.replace(/\$\$[\s\S]*?\$\$|\$[^$]*\$/g, (formula) => " ".repeat(formula.length));
        const fresh = this.find(plain).filter(({ term }) => !seen.has(term) && seen.add(term));
        for (const { term, at, end } of fresh.reverse()) {
          const word = text.splitText(at);
          word.splitText(end - at);
          const span = Object.assign(document.createElement("span"), { className: "bl-term", tabIndex: 0 });
          Object.assign(span.dataset, { term: term.name, key: term.name });
          span.setAttribute("aria-description", term.meaning);
          word.replaceWith(span);
          span.append(word);
        }
      }
    }
  }

  /** The element to explain and its terms. A menu speaks of its label and of what is chosen in it. */
  at(target) {
    const element = target.closest?.(`.bl-term, ${WHOLES}`);
    if (!element) return {};
    if (element.dataset.term) return { element, terms: this.terms.filter(({ name }) => name === element.dataset.term) };
    const menu = element.querySelector("select");
    const text = menu ? `${menu.selectedOptions[0]?.text ?? ""}. ${element.querySelector("label")?.textContent}` : element.textContent;
    // An open menu is the browser's own, which shows nothing but titles.
    for (const option of menu?.options.length < 30 ? menu.options : []) {
      option.title = this.find(option.text).map(({ term }) => `${term.name}: ${term.meaning}`).join("\n");
    }
    // A control's label runs into its value, so part them again. A case such as G2 is one word.
    const words = text.replaceAll("\u00a0", " ").replace(/(?<=\p{L})(?=[\d−])/gu, (_, i, all) => (/G\d/.test(all.slice(i - 1, i + 1)) ? "" : " "));
    return { element, terms: [...new Set(this.find(words).map(({ term }) => term))].slice(0, 3) };
  }
}

/** Explains terms in the lab and in its notebook's text. Returns what to call after a redraw. */
export function explainTerms(lab, terms, signal) {
  const [glossary, page] = [new Glossary(terms), lab.closest("#rendered_cells, .jp-Notebook") ?? lab];
  const tip = document.querySelector(".bl-meaning") ?? document.body.appendChild(document.createElement("div"));
  Object.assign(tip, { className: "bl-meaning", role: "tooltip", hidden: true });
  let waiting, pointedAt;

  function show(target, delay) {
    hide();
    const { element, terms } = glossary.at(target);
    if (terms?.length) waiting = setTimeout(place, element.dataset.term ? 0 : delay, element, terms);
  }

  function place(element, terms) {
    if (!element.isConnected) return;
    const entry = ({ name, meaning }) => {
      const line = document.createElement("p");
      line.append(Object.assign(document.createElement("b"), { textContent: `${name}. ` }), meaning);
      return line;
    };
    tip.replaceChildren(...terms.map(entry));
    tip.hidden = false;
    const box = element.getBoundingClientRect();
    // Beside the controls, where it covers none of them.
    const beside = element.closest(".bl-side, .bl-choice") && box.right + tip.offsetWidth + 30 < innerWidth;
    const [left, below] = beside ? [box.right + 20, box.top] : [box.left, box.bottom + 6];
    const top = below + tip.offsetHeight < innerHeight ? below : box.top - tip.offsetHeight - 6;
    tip.style.translate = `${Math.max(4, Math.min(left, innerWidth - tip.offsetWidth - 8))}px ${Math.max(top, 4)}px`;
  }

  function hide() {
    clearTimeout(waiting);
    tip.hidden = true;
  }

  const listen = (type, handler) => page.addEventListener(type, handler, { signal, capture: true, passive: true });
  // Not "pointerover", which also fires when a redraw puts something under a resting pointer.
  listen("pointermove", ({ target, buttons }) => {
    if (buttons) hide();
    else if (target !== pointedAt) show(target, 600);
    pointedAt = target;
  });
  listen("focusin", ({ target }) => target.matches(".bl-term, :focus-visible") && show(target, 300));
  listen("change", ({ target }) => target.matches("select") && setTimeout(show, 0, target, 0));
  listen("pointerdown", ({ target }) => target.closest(".bl-term") || hide());
  listen("keydown", ({ key }) => key === "Tab" || hide());
  listen("scroll", () => document.activeElement.matches(".bl-term") ? show(document.activeElement, 0) : hide());
  page.addEventListener("pointerleave", hide, { signal });

  function markText() {
    for (const cell of page.querySelectorAll(".jp-RenderedMarkdown, .bl-exercise, .bl-course")) glossary.mark(cell);
  }
  // Cells are rendered late, and again when they are edited.
  const again = setInterval(markText, 1000);
  signal.addEventListener("abort", () => clearInterval(again));
  signal.addEventListener("abort", hide);
  setTimeout(markText, 300); // the first figure comes first
  return () => glossary.mark(lab);
}
