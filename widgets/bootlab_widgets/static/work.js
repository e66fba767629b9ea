// A student's work, which never leaves this browser unless they download it. docs/course.md has the format.

const FINISHED = "bootlab.finished.1";
const WORK = "bootlab.work.1";
export const FORMAT = { format: "bootlab work", version: 1 };
const unstored = new Map();

function read(key) {
  try {
    return JSON.parse(unstored.get(key) ?? localStorage.getItem(key));
  } catch {
    return null; // it is damaged, or the browser forbids storing
  }
}

function write(key, value) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch {
    unstored.set(key, JSON.stringify(value)); // it then lasts as long as the page
  }
}

export const isStored = () => !unstored.size;

const isRecord = (value) => value?.constructor === Object;
const list = (value) => (Array.isArray(value) ? value : []);
const mapped = (record, change) => Object.fromEntries(Object.entries(isRecord(record) ? record : {}).map(([key, value]) => [key, change(value, key)]));
const notebooks = (names) => [...new Set(list(names).filter((name) => /^\w+\.ipynb$/.test(name)))];

/** Of the tries at one question, the first and the latest are kept. */
function firstAndLatest(...tries) {
  const valid = tries.flatMap(list).filter((each) => isRecord(each) && Number.isFinite(each.at) && "given" in each);
  const inOrder = [...new Map(valid.map((each) => [each.at, each])).values()].sort((a, b) => a.at - b.at);
  return inOrder.filter((_, i) => i === 0 || i === inOrder.length - 1);
}

/** Two lots of work as one, without whatever in them is not of the format's shape. */
function merged(one, other = {}) {
  const both = (a, b, join) => mapped({ ...mapped(a, Boolean), ...mapped(b, Boolean) }, (_, key) => join(a?.[key], b?.[key]));
  const tour = (a, b) => ({
    place: firstAndLatest([a?.place, b?.place]).at(-1),
    seen: [...new Set([a?.seen, b?.seen].flatMap(list).map(String))],
    answers: both(a?.answers, b?.answers, firstAndLatest),
  });
  const name = [one?.name, other.name].find((each) => each && typeof each === "string") ?? "";
  return { ...FORMAT, name, tours: both(one?.tours, other.tours, tour), exercises: both(one?.exercises, other.exercises, firstAndLatest) };
}

export const work = () => merged(read(WORK));

/** The work is read anew for each change, since another tab may have added to it. */
export function changeWork(change) {
  const changed = work();
  change(changed);
  write(WORK, changed);
}

export function addWork(more) {
  write(WORK, merged(read(WORK), more));
  tickFinished(more.finished);
}

export const finishedTours = () => notebooks(read(FINISHED));

/** Ticks the links to finished lessons, after adding any to them. */
export function tickFinished(more = []) {
  if (list(more).length) write(FINISHED, notebooks([...finishedTours(), ...more]));
  const style = document.getElementById("bl-ticks") ?? document.head.appendChild(Object.assign(document.createElement("style"), { id: "bl-ticks" }));
  const links = finishedTours().map((name) => `:is(.jp-RenderedMarkdown, .bl-course, .bl-neighbours) a:is([href$="${name}"], [href*="${name}?_xsrf"], [href="${name.replace(".ipynb", ".html")}"])::after`);
  style.textContent = links.length ? `${links.join()} { content: " ✓" / " (finished)"; font-weight: 700; }` : "";
}

/** Keeps what is typed into the page's answer boxes, and types it in again on a return. */
export function keepExercises(signal) {
  const nameOf = (box) => box.closest(".bl-exercise").querySelector("[data-exercise]")?.dataset.exercise;
  function keep({ target }) {
    if (!target.matches(".bl-exercise input") || !target.value.trim()) return;
    const [name, given] = [nameOf(target), target.value.slice(0, 100)];
    if (work().exercises[name]?.at(-1)?.given !== given) addWork({ exercises: { [name]: [{ given, at: Date.now() }] } });
  }
  function restore() {
    const { exercises } = work();
    for (const box of document.querySelectorAll(".bl-exercise input:not(:focus)")) {
      const given = exercises[nameOf(box)]?.at(-1)?.given;
      if (box.value || box.dataset.restored || typeof given !== "string") continue;
      box.value = box.dataset.restored = given;
      box.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }
  document.addEventListener("change", keep, { signal });
  const again = setInterval(restore, 700); // cells are rendered late, and work may be loaded at any time
  signal.addEventListener("abort", () => clearInterval(again));
}
