// The builder's fields are sent as they change, and its uploads in pieces.

const PIECE = 512 * 1024;
const SETTLING = 500; // milliseconds after the last key

export default function (panel) {
  let typed;
  let timer;
  let shown;

  function send() {
    clearTimeout(timer);
    if (typed?.isConnected && typed.checkValidity()) typed.requestSubmit();
    typed = null;
  }

  panel.root.addEventListener("input", ({ target }) => {
    if (!target.form) return;
    typed = target.form;
    clearTimeout(timer);
    timer = setTimeout(send, SETTLING);
  });
  // A tablet's keyboard keeps the focus when a button is tapped, so no change event would come.
  panel.root.addEventListener("click", send, { capture: true });
  panel.root.addEventListener("change", async ({ target }) => {
    if (target.type !== "file") {
      target.form?.reportValidity();
      return send();
    }
    const files = [...target.files];
    target.value = "";
    for (const file of files) await upload(panel, file);
  });
  panel.on("view", () => {
    const current = panel.root.querySelector("[aria-current=step]") ?? panel.root.querySelector(".editor");
    if (current === shown) return;
    shown = current;
    current?.scrollIntoView({ block: "nearest" });
    const box = current?.querySelector("textarea");
    if (box && !box.value) box.focus();
  });
}

async function upload(panel, file) {
  let offset = 0;
  do {
    const bytes = new Uint8Array(await file.slice(offset, offset + PIECE).arrayBuffer());
    const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    const last = offset + PIECE >= file.size;
    if (!(await panel.call("upload", { file: file.name, offset, data, last }))) return;
    offset += PIECE;
  } while (offset < file.size);
}
