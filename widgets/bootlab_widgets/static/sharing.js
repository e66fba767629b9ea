// What Share offers in the browser: copying a link, and the snippet that embeds a lab or a step.

import { button, element, openDialog } from "./dom.js";

const RESIZER = `addEventListener("message", (e) => document.querySelectorAll("iframe").forEach((f) => {
  if (f.contentWindow === e.source && e.data.bootlabHeight) f.style.height = e.data.bootlabHeight + "px";
}));`;

/** Browsers offer the clipboard only on secure pages, and a classroom server is often plain HTTP. */
export function copyFrom(box, pressed) {
  box.select();
  document.execCommand("copy");
  pressed.textContent = "Copied";
}

/** In a tour it is for the step on show, and otherwise for the settings in `query`. */
export function showSnippet(lab, query, advice) {
  const step = lab.querySelector("[data-address]")?.dataset.address;
  const link = new URL(step ? `?${step}` : query, location.href.split(/[?#]/)[0]);
  const embedded = new URL(link);
  embedded.searchParams.set("embed", 1);
  const frame = Object.assign(document.createElement("iframe"), { title: document.title });
  for (const [name, value] of Object.entries({ "data-src": embedded, style: "width: 100%; height: 620px; border: 0" })) frame.setAttribute(name, value);
  const snippet = `${frame.outerHTML.replace("data-src", "src")}\n<script>${RESIZER}</script>`;
  const field = (label, value, rows) => {
    const box = element("textarea", { value, rows, readOnly: true });
    return [element("label", {}, label, box), button("", "Copy", ({ target }) => copyFrom(box, target), { "aria-label": `Copy: ${label}` })];
  };
  const what = step ? "this step" : "this lab";
  openDialog(lab, "Share", ...field(`A link to ${what}`, link.href, 2), ...field(`HTML that embeds ${what} alone`, snippet, 7), element("p", {}, `The script fits the frame to its content, and may be left out. ${advice}`));
}
