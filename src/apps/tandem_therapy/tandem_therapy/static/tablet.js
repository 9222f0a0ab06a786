// The tablet keeps the present step in view, and saves the log as a file.

export default function (panel) {
  let shown;

  function follow() {
    const current = panel.root.querySelector("[aria-current=step]");
    if (current === shown || !current?.offsetParent) return;
    shown = current;
    const list = current.parentNode;
    list.scrollTop = current.offsetTop - (list.clientHeight - current.offsetHeight) / 2;
  }

  panel.on("view", follow);
  new ResizeObserver(() => ((shown = null), follow())).observe(panel.root);
  panel.on("event", (table) => {
    const bytes = Uint8Array.from(atob(table), (character) => character.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: "sessions.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
