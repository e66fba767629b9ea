async (control, files, limit) => {
  const pipe = control.closest(".bl-upload").querySelector(".bl-pipe input");
  const send = async (piece) => {
    pipe.value = JSON.stringify({ ...piece, nonce: Math.random() });
    pipe.dispatchEvent(new Event("change", { bubbles: true }));
    for (let waited = 0; pipe.value && waited < 6000; waited++) await new Promise((go) => setTimeout(go, 10));
  };
  const base64 = (blob) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
      reader.onerror = reject;
      reader.readAsDataURL(blob);
    });
  const size = files.reduce((total, file) => total + file.size, 0);
  const step = 2 ** 20;
  control.disabled = true;
  try {
    if (size > limit) await send({ first: true, size });
    else if (files.length) {
      await send({ first: true });
      for (const file of files)
        for (let at = 0; at === 0 || at < file.size; at += step)
          await send({ name: file.name, data: await base64(file.slice(at, at + step)) });
      await send({ last: true });
    }
  } finally {
    control.disabled = false;
    if (control.type === "file") control.value = "";
  }
}
