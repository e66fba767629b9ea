// The one script that anywidget runs. It links the others, which arrive as text, and starts the entry.

const IMPORTS = /^(import .* from )"\.\.?\/([\w-]+\.js)";$/gm;

/** An address for a module, in which each import of a neighbour has become that neighbour's address. */
function linked(name, sources, addresses = new Map()) {
  if (!addresses.has(name)) {
    const text = sources[name].replace(IMPORTS, (_, start, other) => `${start}"${linked(other, sources, addresses)}";`);
    const file = new Blob([text, `\n//# sourceURL=bootlab/${name}`], { type: "text/javascript" });
    addresses.set(name, URL.createObjectURL(file));
  }
  return addresses.get(name);
}

const WHOLE_LAB = ".bl-lab:has(.bl-side):has(.bl-charts):is(:not(.bl-guided), :has(.bl-tour))";

/** A view is rendered before it is put into the lab, and the lab's other parts may come later still. */
async function labAround(element, signal) {
  while (!element.closest(WHOLE_LAB) && !signal.aborted) await new Promise((go) => setTimeout(go, 15));
  return element.closest(".bl-lab");
}

function apologise(lab, error) {
  console.error(error);
  const notice = Object.assign(document.createElement("p"), { className: "bl-alert bl-broken", role: "alert" });
  notice.textContent = `The lab's scripts did not start (${error}). Reload the page, or try a current browser.`;
  lab.querySelector(".bl-main").prepend(notice);
}

export default () => {
  let starting;
  return {
    // It does not wait for the modules, since anywidget allows it only two seconds.
    initialize({ model }) {
      starting = import(linked(model.get("entry"), model.get("modules"))).then((page) => page.start(model));
    },
    render({ el }) {
      const view = new AbortController();
      labAround(el, view.signal).then(async (lab) => {
        try {
          const attach = await starting;
          if (!view.signal.aborted) attach(lab, view.signal);
        } catch (error) {
          if (lab) apologise(lab, error);
        }
      });
      return () => view.abort();
    },
  };
};
