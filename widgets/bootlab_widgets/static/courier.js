// The browser's half of courier.py: hands each change in a parcel to its widget.
// No other script uses private parts of ipywidgets.

export function deliverParcels(courier, manager) {
  const unpack = async ([id, state]) => {
    const widget = await manager.get_model(id);
    await widget.state_change;
    return [widget, await widget.constructor._deserialize_state(state, manager)];
  };
  let earlier = Promise.resolve();
  courier.on("change:parcel", () => {
    const { changes } = courier.get("parcel");
    const deliver = async () => {
      for (const [widget, state] of await Promise.all(changes.map(unpack))) widget.set_state(state);
    };
    earlier = earlier.then(deliver).catch(console.error);
  });
  courier.send("ready", {});
}
