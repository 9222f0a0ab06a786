// Draws a look: a level for each side of each action unit, and the angles of the head and eyes.

const SVG = "http://www.w3.org/2000/svg";
const LAG = 45; // ms. Looks come at most 15 times a second, and this smooths the steps between
const SETTLED = 0.004;
const EYE = { x: 48, y: -14, width: 29 };
const MOUTH = 66;

// The face looks out of the screen, so its own left is on the right.
const SIDES = [["L", 1], ["R", -1]];

function add(parent, name, attributes = {}) {
  return set(parent.appendChild(document.createElementNS(SVG, name)), attributes);
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** An outline with other shapes showing through it. Returns those, and a way to reshape it. */
function opening(parent, id, fill, width) {
  const clip = add(add(parent, "clipPath", { id }), "path");
  const back = add(parent, "path", { class: fill });
  const inside = add(parent, "g", { "clip-path": `url(#${id})` });
  const rim = add(parent, "path", { class: "face-line", "stroke-width": width });
  return { inside, shape: (d) => [clip, back, rim].forEach((path) => set(path, { d })) };
}

/** An eye with its brow and cheek, drawn with x running outwards from the nose. */
function half(parent, id, sign) {
  const group = add(parent, "g", { transform: `scale(${sign} 1) translate(${EYE.x} ${EYE.y})` });
  const blush = add(group, "ellipse", { class: "face-blush", cx: 22, rx: 19, ry: 11 });
  const eye = opening(group, id, "face-white", 3.5);
  const iris = add(eye.inside, "g");
  add(iris, "circle", { class: "face-iris", r: 16 });
  add(iris, "circle", { class: "face-dark", r: 9 });
  add(iris, "circle", { class: "face-white", cx: 5 * sign, cy: -6, r: 4 });
  const brow = add(group, "path", { class: "face-line", "stroke-width": 8 });
  const wrinkle = add(group, "path", { class: "face-crease", d: "M-42 12l8 5M-42 20l10 6" });
  const furrow = add(group, "path", { class: "face-crease", d: "M-22 44q14 6 21 20" });

  return (au, look) => {
    const w = EYE.width;
    const lower = 30 - 24 * au(6) - 19 * au(7) + 3 * au(5);
    const open = -30 - 14 * au(5) + 9 * au(7) + 6 * au(4) + 16 * Math.max(look("eye_pitch"), 0);
    const shut = Math.min(au(45) / 0.9, 1);
    const bottom = lower + (Math.min(lower, 12) - lower) * shut;
    const slant = 14 * (au(4) - 1.2 * au(1) + 0.7 * au(2)) * (1 - shut);
    const top = open + (bottom - open) * shut;
    eye.shape(`M${-w} 2C${-w + 3} ${top + slant} ${w - 3} ${top - slant} ${w} 2` +
      `C${w - 3} ${bottom} ${-w + 3} ${bottom} ${-w} 2Z`);
    set(iris, { transform: `translate(${26 * sign * look("eye_yaw")} ${24 * look("eye_pitch")})` });

    const inner = -44 - 21 * au(1) + 17 * au(4) + 6 * au(9);
    const outer = -42 - 17 * au(2) - 2 * au(4) + 4 * au(1);
    const arch = (inner + outer) / 2 - 10 - 12 * au(2) + 9 * au(4) + 7 * au(1);
    set(brow, { d: `M${-25 - 7 * au(4)} ${inner}Q2 ${arch} 28 ${outer}` });
    set(blush, { cy: 45 - 8 * au(6), opacity: 0.22 + 0.5 * au(6) });
    set(wrinkle, { opacity: au(9) });
    set(furrow, { opacity: Math.max(au(10), au(11)) });
  };
}

function mouth(parent, id) {
  const group = add(parent, "g", { transform: `translate(0 ${MOUTH})` });
  const lips = opening(group, id, "face-dark", 5);
  const tongue = add(lips.inside, "ellipse", { class: "face-tongue", rx: 22, ry: 13 });
  const teeth = add(lips.inside, "path", { class: "face-white" });
  const chin = add(group, "path", { class: "face-crease" });

  return (sides) => {
    const [left, right] = sides.map((au) => {
      const middle = 7 * au(12) - 7 * au(17) - 4 * au(15);
      const gap = 13 * au(25) + 42 * au(26) + 22 * au(12) * au(25);
      const round = 9 * au(26) * (1 - au(12));
      return {
        x: 31 + 17 * au(12) + 14 * au(20) - 10 * au(23) + 3 * au(24) + 3 * au(15) - round,
        y: -14 * au(12) + 13 * au(15) + 6 * au(20) + 0.2 * gap * (1 - au(12)),
        upper: 2 + middle - 15 * au(10) - 5 * au(9) - 0.28 * gap,
        lower: 2 + middle + 0.9 * gap - 2 * au(29),
        reach: 0.45 + Math.min(gap / 70, 0.5),
      };
    });
    const lip = (from, to, sign, y, drop = 0) =>
      `C${-sign * from.x * from.reach} ${from[y] + drop} ${sign * to.x * to.reach} ${to[y] + drop}` +
      ` ${sign * to.x} ${to.y + drop}`;
    const upper = (drop) => `M${-right.x} ${right.y + drop}${lip(right, left, 1, "upper", drop)}`;
    lips.shape(`${upper(0)}${lip(left, right, -1, "lower")}Z`);
    set(teeth, { d: `${upper(8)}V-40H${-right.x}Z` });
    const bottom = 0.375 * (left.lower + right.lower) + 0.125 * (left.y + right.y);
    set(tongue, { cy: bottom + 4 });
    const pushed = Math.max(...sides.flatMap((au) => [au(17), au(29)]));
    set(chin, { d: `M-11 ${bottom + 19}q11 -7 22 0`, opacity: Math.min(1.5 * pushed, 1) });
  };
}

function build(root, name) {
  const svg = add(root, "svg", { viewBox: "-170 -150 340 330", role: "img" });
  svg.ariaLabel = "The robot's face";
  add(svg, "rect", { class: "face-neck", x: -26, y: 90, width: 52, height: 70, rx: 10 });
  add(svg, "rect", { class: "face-trim", x: -78, y: 146, width: 156, height: 24, rx: 12 });
  const head = add(svg, "g");
  const ears = add(head, "g");
  for (const x of [-138, 104]) {
    add(ears, "rect", { class: "face-trim", x, y: -38, width: 34, height: 72, rx: 16 });
  }
  add(head, "rect", { class: "face-shell", x: -120, y: -124, width: 240, height: 252, rx: 102 });
  const plate = add(head, "rect", { class: "face-plate", x: -102, y: -98, width: 204, height: 212, rx: 84 });
  const features = add(head, "g");
  const halves = SIDES.map(([side, sign]) => half(features, `${name}-eye-${side}`, sign));
  const nose = add(features, "path", { class: "face-crease", d: "M-8 30q8 7 16 0" });
  const drawMouth = mouth(features, `${name}-mouth`);

  return (levels) => {
    const look = (channel) => levels[channel] ?? 0;
    const sides = SIDES.map(([side]) => (unit) => look(`AU${unit}${side}`));
    const [yaw, pitch] = [look("head_yaw"), look("head_pitch")];
    const [x, y] = [Math.sin(yaw), Math.sin(pitch)];
    const turned = (depth) =>
      `translate(${depth * x} ${depth * y}) scale(${1 - (depth * x * x) / 130} ${1 - (depth * y * y) / 90})`;
    const roll = (-look("head_roll") * 180) / Math.PI;
    set(head, { transform: `rotate(${roll} 0 110) translate(${10 * x} ${16 * y})` });
    set(ears, { transform: `translate(${-14 * x} ${-14 * y})` });
    set(plate, { transform: turned(34) });
    set(features, { transform: turned(48) });
    set(nose, { transform: `translate(${9 * x} ${9 * y - 3 * (sides[0](9) + sides[1](9))})` });
    halves.forEach((draw, index) => draw(sides[index], look));
    drawMouth(sides);
  };
}

function addEnlarger(root) {
  const button = root.appendChild(document.createElement("button"));
  const icon = button.appendChild(document.createElement("span"));
  Object.assign(button, { className: "round quiet enlarge", ariaLabel: "Fill the screen" });
  Object.assign(icon, { className: "icon", ariaHidden: "true" }).dataset.icon = "fullscreen";
  button.onclick = () => root.classList.toggle("enlarged");
}

export default function (panel) {
  const shown = {};
  let draw;
  let target = {};
  let last;

  // It runs only until the drawing has caught up, so a still face costs nothing.
  function frame(now) {
    const share = 1 - Math.exp(-Math.max(now - last, 0) / LAG);
    let moving = false;
    for (const channel of Object.keys({ ...shown, ...target })) {
      const gap = (target[channel] ?? 0) - (shown[channel] ?? 0);
      shown[channel] = (shown[channel] ?? 0) + gap * share;
      moving ||= Math.abs(gap) > SETTLED;
    }
    draw(shown);
    last = moving ? now : undefined;
    if (moving) requestAnimationFrame(frame);
  }

  panel.on("look", (look) => {
    if (!draw) {
      panel.root.classList.add("has-face");
      draw = build(panel.root, panel.name);
      addEnlarger(panel.root);
    }
    target = look;
    if (last === undefined) {
      last = performance.now();
      requestAnimationFrame(frame);
    }
  });
}
