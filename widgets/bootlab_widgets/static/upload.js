// The browser's half of upload_box.py: sends chosen files or a pasted table to the kernel, piece by piece.

const PIECE_BYTES = 2 ** 20;
const PATIENCE = 120_000;

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

async function* pieces(files) {
  yield { first: true, count: files.length, size: files.reduce((total, file) => total + file.size, 0) };
  for (const file of files) {
    for (let at = 0; at === 0 || at < file.size; at += PIECE_BYTES) {
      yield { name: file.name, data: await base64(file.slice(at, at + PIECE_BYTES)) };
    }
  }
  yield { last: true };
}

/** Whether the kernel took the piece. It shows its own reason if it did not. */
async function isTaken(pipe, piece) {
  pipe.value = JSON.stringify({ ...piece, nonce: Math.random() });
  pipe.dispatchEvent(new Event("change", { bubbles: true }));
  const deadline = Date.now() + PATIENCE;
  while (pipe.value.startsWith("{")) {
    if (Date.now() > deadline) throw new Error("the kernel did not answer");
    await new Promise((go) => setTimeout(go, 10));
  }
  return pipe.value === "";
}

async function send(control, files) {
  const box = control.closest(".bl-upload");
  const status = box.querySelector(":scope > [role=status]") ?? box.appendChild(document.createElement("p"));
  Object.assign(status, { role: "status", textContent: "Sending and reading…" });
  status.setAttribute("aria-busy", "true");
  control.disabled = true;
  try {
    for await (const piece of pieces(files)) {
      if (!(await isTaken(box.querySelector(".bl-pipe input"), piece))) break;
    }
    status.remove();
  } catch (error) {
    status.textContent = `The upload failed (${error.message}), so the data are unchanged. Try again.`;
    status.removeAttribute("aria-busy");
  }
  control.disabled = false;
  control.value = "";
}

export function followUploads(lab, listen) {
  const sendChosen = () => {
    const chooser = lab.querySelector(".bl-upload input[type=file]:enabled");
    if (chooser?.files.length) send(chooser, [...chooser.files]);
  };
  listen("change", ({ target }) => target.type === "file" && sendChosen());
  listen("click", ({ target }) => {
    if (target.matches(".bl-upload button")) {
      send(target, [new File([target.previousElementSibling.value], target.dataset.name)]);
    }
  });
  sendChosen(); // a quick reader may have chosen before this script started
}
