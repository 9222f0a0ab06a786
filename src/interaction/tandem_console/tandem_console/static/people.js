// People, as figures of frosted glass, so that they never hide the table.

import { THREE } from "../vendor/three.js";
import { UNIT, discard, ease, fade, follow, solid, upright } from "./meshes.js";
import { element } from "./viewport.js";

const { Vector3 } = THREE;

const YOU = 0xe9b06a;
const OTHERS = 0x93a9b8;
const ARM = 0.3; // metres from the shoulder to the elbow, and on to the hand
const LEGIBLE = new THREE.Vector2(84, 84);
const LIMB = upright(new THREE.CapsuleGeometry(0.5, 4, 6, 16)).scale(1, 1, 1 / 5);
const TRUNK = upright(new THREE.CapsuleGeometry(0.5, 1.3, 10, 24)).scale(0.85, 0.9, 1 / 2.3);
const DEPTH_ONLY = new THREE.MeshBasicMaterial({ colorWrite: false, transparent: true });

/** Sensors give hands, a head and a body. The arms between them are only a guess. */
export class People {
  #parts = new Map();
  #names = new Map();

  constructor(viewport) {
    this.viewport = viewport;
    viewport.movers.push((share) => this.#move(share));
    viewport.overlays.push(() => this.#label());
  }

  show(parts, you) {
    const ids = new Set(parts.map(({ id }) => id));
    let changed = you !== this.you;
    this.you = you;
    for (const [id, { meshes }] of this.#parts) {
      if (ids.has(id)) continue;
      meshes.forEach(discard);
      changed = this.#parts.delete(id);
    }
    for (const part of parts) {
      const { meshes } = this.#parts.get(part.id) ?? this.#add(part);
      changed = follow(meshes[0], part, part.kind === "hand" ? 0.012 : 0.03) || changed;
      for (const mesh of meshes) mesh.material.color.set(part.agent === you ? YOU : OTHERS);
    }
    if (changed) this.viewport.redraw();
  }

  #add({ id, agent, kind, size }) {
    const meshes = [this.#glass(kind === "body" ? TRUNK : UNIT.sphere, size)];
    if (kind === "hand") {
      meshes.push(this.#glass(LIMB), this.#glass(LIMB));
      meshes[0].castShadow = true;
      fade(meshes[0], 0.8);
    }
    this.#parts.set(id, { agent, kind, meshes });
    return this.#parts.get(id);
  }

  /** Its depth is drawn first, so that where parts overlap only the nearest shows. */
  #glass(geometry, size) {
    const mesh = solid(this.viewport.scene, geometry, OTHERS, size);
    mesh.add(Object.assign(new THREE.Mesh(geometry, DEPTH_ONLY), { renderOrder: 1 }));
    fade(mesh, 0.42);
    return Object.assign(mesh, { castShadow: false, renderOrder: 2 });
  }

  #of(agent, kind) {
    const fits = (part) => part.agent === agent && part.kind === kind;
    return [...this.#parts.values()].filter(fits).map(({ meshes }) => meshes);
  }

  #move(share) {
    const parts = [...this.#parts.values()];
    const moving = parts.map(({ meshes: [mesh] }) => {
      mesh.quaternion.copy(mesh.userData.goal.turn); // a body's lean is worked out afresh below
      return ease(mesh, share);
    });
    for (const agent of new Set(parts.map((part) => part.agent))) {
      const [body, head] = ["body", "head"].map((kind) => this.#of(agent, kind)[0]?.[0]);
      const up = new Vector3(0, 0, 1);
      if (body && head) {
        up.subVectors(head.position, body.position).normalize();
        body.quaternion.setFromUnitVectors(new Vector3(0, 0, 1), up).multiply(body.userData.goal.turn);
      }
      const hands = this.#of(agent, "hand").sort(([a], [b]) => a.position.y - b.position.y);
      hands.forEach(([hand, upper, fore], index) => {
        upper.visible = fore.visible = Boolean(body);
        if (!body) return;
        const side = hands.length > 1 ? 2 * index - 1 : Math.sign(hand.position.y - body.position.y);
        const shoulder = body.position.clone().addScaledVector(up, 0.33 * body.scale.z);
        shoulder.y += 0.43 * side * body.scale.y;
        const slack = Math.sqrt(Math.max(0, ARM ** 2 - shoulder.distanceToSquared(hand.position) / 4));
        const elbow = shoulder.clone().lerp(hand.position, 0.5);
        elbow.addScaledVector(new Vector3(0.55, 0.3 * side, -0.5), slack);
        stretch(upper, shoulder, elbow, 0.078);
        stretch(fore, elbow, hand.position.clone().lerp(elbow, 0.12), 0.06);
      });
    }
    return moving.includes(true);
  }

  #label() {
    const { viewport } = this;
    const agents = new Set([...this.#parts.values()].map(({ agent }) => agent).filter(Boolean));
    for (const [agent, pin] of this.#names) {
      if (!agents.has(agent) && this.#names.delete(agent)) pin.remove();
    }
    for (const agent of agents) {
      if (!this.#names.has(agent)) {
        this.#names.set(agent, element("div", "pin", viewport.pins));
        element("span", "name", this.#names.get(agent));
      }
      const pin = this.#names.get(agent);
      const [[part] = []] = ["body", "head", "hand"].flatMap((kind) => this.#of(agent, kind));
      if (!part) continue;
      viewport.pin(pin, part.position, LEGIBLE);
      pin.firstChild.textContent = agent === this.you ? `${agent} (you)` : agent;
      pin.classList.toggle("you", agent === this.you);
    }
  }
}

function stretch(limb, from, to, width) {
  const along = to.clone().sub(from);
  limb.position.copy(from).lerp(to, 0.5);
  limb.scale.set(width, width, along.length() + width);
  limb.quaternion.setFromUnitVectors(new Vector3(0, 0, 1), along.normalize());
}
