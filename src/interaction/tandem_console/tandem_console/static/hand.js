// The visitor's hand: a tap touches a thing, and a drag says where it is to go.
//
// A likeness follows the pointer, and on the drop the simulated person moves the thing itself, in
// one stroke. Were they to follow the pointer, the robot would take each hesitation for a hold.

import { THREE } from "../vendor/three.js";
import { element } from "./viewport.js";

const TAP = 7; // pixels that a tap may wander
const SNAP = 0.04; // metres from a named place within which a drop is on it
const TRAYS = { hold: ["back_hand", "Keep holding"], take: ["east", "Take away"] };

export class Hand {
  #who;
  #gesture;

  constructor(panel, viewport, things) {
    Object.assign(this, { panel, viewport, things });
    const { host, pins } = viewport;
    this.hint = element("p", "hint", host);
    const trays = element("div", "trays", host);
    this.trays = Object.entries(TRAYS).map(([action, [icon, words]]) => {
      const tray = element("div", "tray", trays);
      element("span", "icon", tray).dataset.icon = icon;
      tray.append(words);
      tray.dataset.action = action;
      return tray;
    });
    this.cursor = element("div", "pin", pins);
    this.verb = element("span", "", element("div", "cursor", this.cursor));
    pins.addEventListener("pointerdown", (event) => this.#press(event));
    pins.addEventListener("pointermove", (event) => this.#move(event));
    pins.addEventListener("pointerup", (event) => this.#release(event));
    pins.addEventListener("pointercancel", (event) => this.#release(event));
    pins.addEventListener("keydown", ({ key, repeat, target }) => {
      const thing = target.closest(".thing")?.dataset.id;
      if (key === "Enter" && !repeat && thing && this.#who) this.#act("touch", { thing });
    });
  }

  /** Things are moved only in the robot's world, since another's may be out of date. */
  belongTo(person, believer) {
    this.#who = believer ? undefined : person;
    this.viewport.host.classList.toggle("live", Boolean(this.#who));
    let hint = person ? "Drag a thing to move it. Tap to touch it." : "";
    if (believer) hint = `Where ${believer} believes things are.`;
    else if (!this.things.all.size) hint = "No things have been seen yet.";
    if (this.hint.textContent !== hint) this.hint.textContent = hint;
  }

  #act(action, values) {
    return this.panel.call(action, { who: this.#who, ...values });
  }

  #press(event) {
    const pin = event.target.closest(".thing");
    if (!this.#who || this.#gesture || event.button || !pin) return;
    const start = this.viewport.pixel(event);
    const pressed = this.things.all.get(pin.dataset.id);
    // Handles are as wide as a finger, and so may overlap.
    const thing = event.target.closest(".label") ? pressed : (this.#thingAt(start) ?? pressed);
    this.viewport.pins.setPointerCapture(event.pointerId);
    this.#gesture = { pointer: event.pointerId, thing, start };
  }

  #move(event) {
    const gesture = this.#gesture;
    if (gesture?.pointer !== event.pointerId) return;
    const pixel = this.viewport.pixel(event);
    if (!gesture.likeness && pixel.distanceTo(gesture.start) < TAP) return;
    gesture.likeness ??= this.things.likeness(gesture.thing);
    this.viewport.host.classList.add("dragging");
    const { action, at, words = "" } = (gesture.aim = this.#aim(event, pixel, gesture.thing));
    gesture.likeness.standAt(at && [at.x, at.y, this.room.height]);
    this.cursor.style.translate = `${pixel.x}px ${pixel.y}px`;
    this.verb.textContent = words;
    for (const tray of this.trays) tray.classList.toggle("aimed", tray.dataset.action === action);
  }

  async #release(event) {
    if (this.#gesture?.pointer !== event.pointerId) return;
    const { thing, likeness, aim = { action: "touch" } } = this.#gesture;
    this.#gesture = null;
    this.viewport.host.classList.remove("dragging");
    if (event.type === "pointerup" && aim.action) {
      await this.#act(aim.action, { thing: thing.id, ...(aim.action === "put" && aim.at) });
    }
    likeness?.remove();
  }

  /** What a drop here would do. Off the table, other than beyond its far edge, it does nothing. */
  #aim({ clientX, clientY }, pixel, thing) {
    const { room } = this;
    const tray = this.trays.find((each) => {
      const { left, right, top, bottom } = each.getBoundingClientRect();
      return left <= clientX && clientX <= right && top <= clientY && clientY <= bottom;
    });
    if (tray) return { action: tray.dataset.action };
    const put = ([x, y], words) => ({ action: "put", at: { x, y }, words });
    const beneath = thing.shape === "box" && this.#thingAt(pixel, thing);
    if (beneath && beneath.shape !== "box" && beneath.at[0] < room.far) {
      return put(beneath.at, `Cover the ${beneath.name}`);
    }
    const point = this.viewport.unproject(pixel, room.height);
    if (point?.x > room.far) return { action: "take", words: "Take away" };
    if (!point || point.x < room.near || Math.abs(point.y) > room.halfWidth) return { words: "Cancel" };
    for (const [name, place] of Object.entries(room.places)) {
      if (point.distanceTo(new THREE.Vector3(...place)) < SNAP) return put(place, `Put: ${name}`);
    }
    const { clamp } = THREE.MathUtils;
    const rim = thing.size[0] / 2 + 0.015;
    return put([
      clamp(point.x, room.near + rim, room.far - rim),
      clamp(point.y, rim - room.halfWidth, room.halfWidth - rim),
    ]);
  }

  #thingAt(pixel, other) {
    const distance = (thing) => thing.pixel.distanceTo(pixel);
    return [...this.things.all.values()]
      .filter((thing) => thing !== other && thing.pixel && !thing.covered)
      .filter((thing) => distance(thing) < thing.handle.offsetWidth / 2)
      .sort((a, b) => distance(a) - distance(b))[0];
  }
}
