// Making elements. Text goes in as text, never as markup.

/** Whether the lab has the page to itself, as under Voila and on the exported site, and unlike in a notebook. */
export const hasOwnPage = () => Boolean(document.body.dataset.voila ?? document.body.dataset.site);

/** `tag` may end in classes, as in "p.bl-right". Children that are false or empty are left out. */
export function element(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = document.createElement(name);
  made.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-")) made.setAttribute(key, value);
    else made[key] = value;
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export function button(kind, label, onclick, properties = {}) {
  return element(`button${kind}`, { type: "button", onclick, ...properties }, label);
}

/** A blank line starts a paragraph, and **stars** make words bold. */
export function paragraphs(text, kind = "") {
  const marked = (part) => part.split(/\*\*(.+?)\*\*/).map((words, i) => (i % 2 ? element("b", {}, words) : words));
  return text.split("\n\n").filter(Boolean).map((part) => element(`p${kind}`, {}, marked(part)));
}

/** A modal dialog, which gives the focus back when it closes. */
export function openDialog(parent, title, ...children) {
  const close = button("", "Close", () => dialog.close());
  const dialog = element("dialog", { "aria-label": title, onclose: () => dialog.remove() }, element("header", {}, element("h2", {}, title), close), ...children);
  parent.append(dialog);
  dialog.showModal();
  return dialog;
}

export function download(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
