// Opens a site's recorded labs. This is a plain script, since a page on disk may not load modules.
{
  const waiting = new Map();
  const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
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

  const required = (...names) => new Promise((resolve, reject) => window.require(names, (first) => resolve(first), reject));

  async function open(place) {
    const name = place.dataset.recording;
    const [{ root, state }, { HTMLManager }] = await Promise.all([window.bootlabLoad(name), required("@jupyter-widgets/html-manager", "bqplot", "bqscales", "anywidget")]);
    const manager = Object.assign(new HTMLManager({ loader: (module) => required(module) }), { recording: name });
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
