// The dialog in which a student downloads their work as one file, or loads such a file.

import { button, download, element, openDialog } from "./dom.js";
import { addWork, changeWork, FORMAT, finishedTours, isStored, work } from "./work.js";

const MOST_BYTES = 2 ** 20;

async function workIn(file) {
  if (file.size > MOST_BYTES) throw new Error("it is over 1 MB, and no file of work is that large");
  const found = await file.text().then(JSON.parse).catch(() => null);
  if (found?.format !== FORMAT.format) throw new Error("it is damaged, or is not a file of bootlab's");
  if (found.version !== FORMAT.version) throw new Error("it comes from a later bootlab, which you need to open it");
  return found;
}

function summary() {
  const { tours, exercises } = work();
  const answers = Object.values(tours).reduce((count, tour) => count + Object.keys(tour.answers).length, 0);
  const where = isStored() ? "They stay in this browser." : "This browser does not let the page store them, so download them before you leave.";
  return `Answers so far: ${answers} in tours, and ${Object.keys(exercises).length} to exercises. ${where}`;
}

/** `loaded` is called when a file has added to the work, and `forget` to clear this tour's answers. */
export function openWork(parent, loaded, forget) {
  const status = element("p", { role: "status" }, summary());
  const rename = ({ target }) => changeWork((all) => Object.assign(all, { name: target.value.trim() }));
  const name = element("input", { type: "text", value: work().name, maxLength: 100, autocomplete: "name", oninput: rename });

  async function load({ target }) {
    const [file] = target.files;
    if (!file) return;
    try {
      addWork(await workIn(file));
      name.value = work().name;
      status.textContent = `“${file.name}” was added to your work. ${summary()}`;
      loaded();
    } catch (error) {
      status.textContent = `“${file.name}” was not loaded: ${error.message}. Your work is unchanged.`;
    }
    target.value = "";
  }

  function startAgain() {
    if (!confirm("Forget your answers in this tour? Those in other tours are kept.")) return;
    dialog.close();
    forget();
  }

  const save = () => download("bootlab-work.json", JSON.stringify({ ...work(), finished: finishedTours() }), "application/json");
  const dialog = openDialog(
    parent,
    "Your work",
    status,
    element("label", {}, "Your name, if you hand the file in ", name),
    element("p", {}, button(".bl-forward", "Download my work", save)),
    element("label", {}, "Load a file from another browser; it is added to the work here ", element("input", { type: "file", onchange: load })),
    element("p", {}, "The file is for practice. Anyone can edit it, so it proves nothing about who answered."),
    element("p", {}, button("", "Start this tour afresh", startAgain))
  );
}
