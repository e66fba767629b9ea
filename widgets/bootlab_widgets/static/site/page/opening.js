// Opens a site's recorded labs. This is a plain script, since a page on disk may not load modules.
{
  const waiting = new Map();

  /** A loop, since Uint8Array.from takes a tenth of a second over a step's frames. */
  function bytes(base64) {
    const letters = atob(base64);
    const made = new Uint8Array(letters.length);
    for (let i = 0; i < made.length; i++) made[i] = letters.charCodeAt(i);
    return made;
  }

  const revived = (_, value) => (value?.$bytes === undefined ? value : new DataView(bytes(value.$bytes).buffer));

  window.bootlabValue = (json) => JSON.parse(json, json.includes("$bytes") ? revived : undefined);

  /** Each data file calls this, with gzipped JSON in base64. */
  window.bootlabRecorded = (name, packed) => {
    const text = new Response(new Blob([bytes(packed)]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
    waiting.get(name)(text.then(JSON.parse));
  };

  window.bootlabLoad = (name) =>
    new Promise((resolve, reject) => {
      waiting.set(name, resolve);
      const onerror = () => reject(new Error(`${name}.js did not load`));
      document.head.append(Object.assign(document.createElement("script"), { src: `${name}.js`, onerror }));
    });

  const required = (name) => new Promise((resolve, reject) => window.require([name], resolve, reject));

  async function open(place) {
    const name = place.dataset.recording;
    const libraries = [...document.querySelectorAll("link[data-library]")].map(({ dataset }) => required(dataset.library));
    const [{ root, state }, { HTMLManager }] = await Promise.all([window.bootlabLoad(name), required("@jupyter-widgets/html-manager"), ...libraries]);
    const manager = Object.assign(new HTMLManager({ loader: required }), { recording: name });
    const model = (traits) => ({ model_name: traits._model_name, model_module: traits._model_module, model_module_version: traits._model_module_version, state: window.bootlabValue(JSON.stringify(traits)) });
    await manager.set_state({ version_major: 2, version_minor: 0, state: Object.fromEntries(Object.entries(state).map(([id, traits]) => [id, model(traits)])) });
    const view = await manager.create_view(await manager.get_model(root));
    place.replaceChildren();
    await manager.display_view(view, place);
  }

  function apologise(place, error) {
    const notice = Object.assign(document.createElement("p"), { className: "bl-trouble", role: "alert" });
    notice.textContent = `The lab could not be opened (${error.message ?? error}). Keep the folders “assets” and “data” beside this page, and use a current browser.`;
    place.replaceChildren(notice);
  }

  window.require?.config({ baseUrl: "assets", waitSeconds: 0 });
  for (const place of document.querySelectorAll(".bl-recorded")) open(place).catch((error) => apologise(place, error));
}
