// The map's outlines come once, and the view refers to them by id.

const SVG = "http://www.w3.org/2000/svg";

export default function (panel) {
  const store = document.createElementNS(SVG, "svg");
  const definitions = store.appendChild(document.createElementNS(SVG, "defs"));
  store.classList.add("map-outlines");
  panel.root.append(store);
  panel.on("outlines", (outlines) => {
    const paths = Object.entries(outlines ?? {}).map(([name, outline]) => {
      const path = document.createElementNS(SVG, "path");
      path.id = `map-${name}`;
      path.setAttribute("d", outline);
      path.setAttribute("vector-effect", "non-scaling-stroke");
      return path;
    });
    definitions.replaceChildren(...paths);
  });
}
