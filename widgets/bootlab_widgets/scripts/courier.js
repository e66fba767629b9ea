// The browser's half of courier.py: hands each change in a parcel to its widget.

export default {
  initialize({ model }) {
    const manager = model.widget_manager;
    if (!manager?.get_model) return; // the widgets then go on sending their own changes
    const unpack = async ([id, state]) => {
      const widget = await manager.get_model(id);
      await widget.state_change;
      return [widget, await widget.constructor._deserialize_state(state, manager)];
    };
    let earlier = Promise.resolve();
    model.on("change:parcel", () => {
      const { changes } = model.get("parcel");
      const deliver = async () => {
        for (const [widget, state] of await Promise.all(changes.map(unpack))) widget.set_state(state);
      };
      earlier = earlier.then(deliver).catch(console.error);
    });
    model.send("ready");
  },
};
