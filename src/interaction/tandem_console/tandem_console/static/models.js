// What stands in the scene: the table or the floor, the robot and things.

import { THREE } from "../vendor/three.js";
import { UNIT, aim, discard, ease, fade, follow, solid, srgb, upright } from "./meshes.js";
import { element } from "./viewport.js";

const { Vector3, Quaternion } = THREE;

const TABLE = 0xe9dfcf;
const REACH = 0xf6f1e7;
const TILES = 0xc3d1d0;
const TILES_OUT = 16;
const UNLIT = 0x3a4246;
const FINGER = 44; // pixels
const REACHABLE = new THREE.Vector2(FINGER, FINGER / 3);
const SHAPES = { ball: UNIT.sphere, cylinder: UNIT.cylinder, cup: UNIT.cup };

export function furnish(viewport, { height, near, far, halfWidth, reach, places }) {
  const { scene } = viewport;
  const size = [far - near, 2 * halfWidth, 0.03];
  const top = solid(scene, UNIT.box, TABLE, size, [(near + far) / 2, 0, height - 0.016]);
  Object.assign(top, { castShadow: false, receiveShadow: true });
  const mat = new THREE.PlaneGeometry(reach[1] - reach[0] + 0.06, 2 * reach[2] + 0.06);
  const reached = solid(scene, mat, REACH, [1, 1, 1], [(reach[0] + reach[1]) / 2, 0, height]);
  Object.assign(reached, { castShadow: false, receiveShadow: true });
  for (const x of [near + 0.05, far - 0.05]) {
    for (const y of [0.05 - halfWidth, halfWidth - 0.05]) {
      const leg = [0.04, 0.04, height - 0.03];
      solid(scene, UNIT.cylinder, TABLE, leg, [x, y, leg[2] / 2]).castShadow = false;
    }
  }
  for (const [name, [x, y]] of Object.entries(places)) {
    const ring = solid(scene, new THREE.RingGeometry(0.04, 0.043, 40), 0xc9bda8);
    ring.position.set(x, y, height + 0.001);
    Object.assign(ring, { castShadow: false, receiveShadow: true });
    const pin = element("div", "pin", viewport.pins);
    pin.dataset.place = name;
    const label = element("div", "pin", viewport.pins);
    element("span", "place", label, name);
    viewport.overlays.push(() => {
      viewport.pin(pin, ring.position);
      viewport.pin(label, new Vector3(x + 0.105, y, height));
    });
  }
}

/** The robot stays in the middle of the picture, and the floor's tiles pass under it. */
export class Floor {
  constructor(viewport, radius) {
    Object.assign(this, { viewport, tile: radius > 0.2 ? 0.5 : 0.25 });
    const shade = new THREE.Mesh(new THREE.PlaneGeometry(4, 4), new THREE.ShadowMaterial({ opacity: 0.13 }));
    shade.receiveShadow = true;
    // Each edge is a line of its own, since some drivers drop one that passes behind the camera.
    const edges = [];
    for (let x = -TILES_OUT; x < TILES_OUT; x++) {
      for (let y = -TILES_OUT; y < TILES_OUT; y++) edges.push(x, y, 0, x + 1, y, 0, x, y, 0, x, y + 1, 0);
    }
    const grid = new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(edges, 3));
    this.tiles = new THREE.LineSegments(grid.scale(this.tile, this.tile, 1), new THREE.LineBasicMaterial({ color: TILES }));
    this.heading = new THREE.Group().add(this.tiles);
    viewport.scene.add(shade, this.heading);
  }

  pass([x, y, theta]) {
    this.heading.rotation.z = -theta;
    this.tiles.position.set(-x % this.tile, -y % this.tile, -0.001);
    this.viewport.redraw();
  }
}

export class Robot {
  constructor(viewport, shapes) {
    this.viewport = viewport;
    this.shapes = shapes;
    this.parts = shapes.map(({ kind, size, grey }) => {
      const colour = srgb(grey * 0.97, grey * 0.99, grey);
      if (kind !== "capsule") return solid(viewport.scene, UNIT[kind], colour, size);
      const capsule = new THREE.CapsuleGeometry(size[0] / 2, size[2] - size[0], 6, 18);
      return solid(viewport.scene, upright(capsule), colour);
    });
    const move = (share) => this.parts.map((part) => ease(part, share)).includes(true);
    viewport.movers.push(move);
  }

  pose(rows) {
    rows.forEach((row, index) => {
      const pose = new THREE.Matrix4().set(...row, 0, 0, 0, 1);
      const turn = new Quaternion().setFromRotationMatrix(pose).normalize();
      aim(this.parts[index], new Vector3().setFromMatrixPosition(pose), turn);
    });
    this.viewport.redraw();
  }

  shine(lights) {
    this.shapes.forEach(({ light }, index) => {
      if (!lights[light]) return;
      const { material } = this.parts[index];
      material.color.set(UNLIT);
      material.emissive = srgb(...lights[light]);
    });
    this.viewport.redraw();
  }

  /** Of the parts whose middles are above a height. */
  bounds(above = -Infinity) {
    const parts = this.parts.filter((part) => part.position.z > above);
    return (parts.length ? parts : this.parts).reduce((box, part) => box.expandByObject(part), new THREE.Box3());
  }

  get top() {
    return this.parts.length ? this.bounds().max.z : null;
  }
}

export class Things {
  /** By id: what the robot sent, with a mesh, a pin in the HTML, and where that is in pixels. */
  all = new Map();

  constructor(viewport) {
    this.viewport = viewport;
    const move = (share) => [...this.all.values()].map(({ mesh }) => ease(mesh, share));
    viewport.movers.push((share) => move(share).includes(true));
    viewport.overlays.push(() => this.#label());
  }

  show(things) {
    const ids = new Set(things.map(({ id }) => id));
    for (const [id, { mesh, ghost, pin }] of this.all) {
      if (ids.has(id)) continue;
      [mesh, ghost].forEach(discard);
      pin.remove();
      this.all.delete(id);
      this.viewport.redraw();
    }
    for (const thing of things) {
      const drawn = this.all.get(thing.id) ?? this.#add(thing.id);
      const { at, turn, size, reallyAt, ...rest } = thing;
      const looks = JSON.stringify([rest, !reallyAt]);
      const restyled = looks !== drawn.looks;
      Object.assign(drawn, { reallyAt: null, ...thing, looks });
      const moved = follow(drawn.mesh, thing);
      const strayed = reallyAt && follow(drawn.ghost, { at: reallyAt, turn });
      if (strayed) ease(drawn.ghost, 1);
      if (restyled || moved) this.#dress(drawn);
      if (restyled || moved || strayed) this.viewport.redraw();
    }
  }

  /** A faint copy of a thing, to show where it will go. */
  likeness({ mesh: { geometry, material, scale } }) {
    const { viewport } = this;
    const mesh = solid(viewport.scene, geometry, material.color, scale.toArray());
    fade(mesh, 0.35);
    mesh.castShadow = false;
    return {
      standAt(point) {
        mesh.visible = Boolean(point);
        if (point) mesh.position.set(point[0], point[1], point[2] + scale.z / 2);
        viewport.redraw();
      },
      remove() {
        discard(mesh);
        viewport.redraw();
      },
    };
  }

  #add(id) {
    const [mesh, ghost] = [0, 1].map(() => solid(this.viewport.scene, UNIT.box, 0));
    const pin = element("div", "pin thing", this.viewport.pins);
    const handle = element("button", "handle", pin);
    const label = element("span", "label", pin);
    const words = [element("b", "", label), element("small", "", label)];
    pin.dataset.id = id;
    ghost.castShadow = false;
    this.all.set(id, { mesh, ghost, pin, handle, label, words });
    return this.all.get(id);
  }

  #dress({ mesh, ghost, pin, handle, words, ...thing }) {
    for (const each of [mesh, ghost]) {
      each.geometry = SHAPES[thing.shape] ?? UNIT.box;
      each.material.color = srgb(...thing.colour).lerp(new THREE.Color(0xffffff), 0.04);
      each.scale.set(...thing.size);
    }
    fade(mesh, thing.covers ? 0.62 : thing.unseen ? 0.5 : 1);
    fade(ghost, 0.22);
    ghost.visible = Boolean(thing.reallyAt);
    words[0].textContent = handle.ariaLabel = thing.name;
    words[1].textContent = thing.reallyAt ? `${thing.note} (no longer true)`.trim() : thing.note;
    handle.disabled = thing.covered;
    pin.classList.toggle("unnamed", !thing.named);
    pin.classList.toggle("covered", thing.covered);
    pin.classList.toggle("mistaken", Boolean(thing.reallyAt));
  }

  /** Labels go above their things, and further up where they would overlap. */
  #label() {
    const { viewport } = this;
    const things = [...this.all.values()];
    for (const thing of things) {
      const { position, scale } = thing.mesh;
      thing.pixel = viewport.pin(thing.pin, position, REACHABLE);
      const above = position.clone().addScaledVector(viewport.camera.up, scale.length() / 2);
      thing.radius = viewport.project(position).distanceTo(viewport.project(above));
      thing.handle.style.width = `${Math.max(FINGER, 2 * thing.radius).toFixed()}px`;
    }
    const taken = [];
    for (const { pixel, radius, label } of things.sort((a, b) => b.pixel.y - a.pixel.y)) {
      const { offsetWidth: width, offsetHeight: height } = label;
      if (!width) continue;
      const box = { x: pixel.x, y: pixel.y - radius - 6, width };
      const meets = (other) =>
        Math.abs(other.x - box.x) < (other.width + width) / 2 + 2 && Math.abs(other.y - box.y) < height + 2;
      for (let other; (other = taken.find(meets)); ) box.y = other.y - height - 3;
      taken.push(box);
      label.style.setProperty("--rise", `${(pixel.y - box.y).toFixed()}px`);
      label.style.setProperty("--radius", `${(0.6 * radius).toFixed()}px`);
    }
  }
}
