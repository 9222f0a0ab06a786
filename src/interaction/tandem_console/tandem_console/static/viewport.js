// The camera, the light, and the HTML that is pinned to points in the scene. Metres, z up.

import { OrbitControls, THREE } from "../vendor/three.js";

const { Vector2, Vector3 } = THREE;

const AZIMUTH = -1.08; // from across the table, a little to one side of the person
const ELEVATION = 0.46;
const PORTRAIT = [-0.42, 0.2]; // the same two, for a robot with no table: from before its face
const FACE = 1.72; // metres from the floor
const BEHIND = -0.7; // metres behind the robot, to leave room for the controls
const MARGIN = 0.94;
const EASING = 70; // milliseconds
const SOFTWARE_REST = 150; // milliseconds between frames with no GPU: the robot needs the processor

export function element(tag, className, parent, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

export class Viewport {
  scene = new THREE.Scene();
  camera = new THREE.PerspectiveCamera(17, 1, 0.1, 40);
  framed = false;
  /** Each is called with the share of the way to go, and returns whether it is still moving. */
  movers = [];
  /** Called after each frame, to lay out HTML. */
  overlays = [];
  #angles = [AZIMUTH, ELEVATION];
  #asked = false;
  #drawnAt = 0;

  constructor(root) {
    this.host = element("div", "viewport", root);
    try {
      this.renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
    } catch {
      throw "The scene needs WebGL, which this browser has not got.";
    }
    const gl = this.renderer.getContext();
    const driver = gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
    this.rest = /swiftshader|llvmpipe|software/i.test(driver) ? SOFTWARE_REST : 0;
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.shadowMap.enabled = true;
    this.host.append(this.renderer.domElement);
    this.pins = element("div", "pins", this.host);
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, this.renderer.domElement);
    Object.assign(this.controls, { maxPolarAngle: 1.45, minDistance: 0.6, maxDistance: 12 });
    this.controls.addEventListener("change", () => this.redraw());
    this.controls.addEventListener("start", () => (this.home.hidden = false));
    this.home = element("button", "round home", this.host);
    Object.assign(this.home, { hidden: true, ariaLabel: "Reset the view", title: "Reset the view" });
    element("span", "icon", this.home).dataset.icon = "center_focus_strong";
    this.home.onclick = () => this.#fit();
    this.#light();
    new ResizeObserver(() => this.#resize()).observe(this.host);
  }

  /** Keep in view what the robot reaches and, if it has a body, its head and its partner's. */
  frame(room, top) {
    const side = room.reach[2];
    const corners = [-1, 1].flatMap((sign) => [
      [-0.1, sign * (side + 0.1), room.height],
      [room.reach[1] + 0.1, sign * (side + 0.05), room.height],
      [room.far + 0.12, sign * 0.3, room.height], // where a person keeps what they have taken
    ]);
    const heads = [[BEHIND, 0, top - 0.15], [0, 0, top + 0.03], [room.far + 0.25, 0, FACE]];
    this.keep = [...corners, ...(top ? heads : [[0, 0, room.height + 0.25]])].map((point) => new Vector3(...point));
    this.framed = true;
    this.#resize();
  }

  /** Keep a whole body in view and, if it stands on the floor, the room that its arms need. */
  portray(bounds, standing) {
    const height = bounds.max.z - bounds.min.z;
    const { min, max } = bounds.clone().expandByScalar((standing ? 0.08 : 0.2) * height);
    if (standing) {
      max.max(new Vector3(0, 0.5 * height, 1.15 * height));
      min.min(new Vector3(0, -0.5 * height, 0));
    }
    this.keep = [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3((min.x + max.x) / 2, y, z)));
    this.#angles = PORTRAIT;
    this.controls.minDistance = Math.min(this.controls.minDistance, height);
    this.controls.maxDistance = Math.max(this.controls.maxDistance, 20 * height);
    this.framed = true;
    this.#resize();
  }

  redraw() {
    if (this.#asked || !this.framed || !this.width) return;
    this.#asked = true;
    setTimeout(() => requestAnimationFrame((now) => this.#draw(now)), this.rest);
  }

  /** Where a point is, in pixels from the viewport's corner. */
  project(point) {
    const { x, y } = point.clone().project(this.camera);
    return new Vector2(((1 + x) * this.width) / 2, ((1 - y) * this.height) / 2);
  }

  pixel({ clientX, clientY }) {
    const { left, top } = this.host.getBoundingClientRect();
    return new Vector2(clientX - left, clientY - top);
  }

  /** The point at some height that lies under a pixel, or null for one above the horizon. */
  unproject({ x, y }, height) {
    const caster = new THREE.Raycaster();
    caster.setFromCamera({ x: (2 * x) / this.width - 1, y: 1 - (2 * y) / this.height }, this.camera);
    return caster.ray.intersectPlane(new THREE.Plane(new Vector3(0, 0, 1), -height), new Vector3());
  }

  /** With a margin, in pixels, what is out of the picture stays at its edge. */
  pin(html, point, margin) {
    const pixel = this.project(point);
    if (margin) pixel.clamp(margin, new Vector2(this.width, this.height).sub(margin));
    html.style.translate = `${pixel.x.toFixed(1)}px ${pixel.y.toFixed(1)}px`;
    return pixel;
  }

  #draw(now) {
    this.#asked = false;
    const share = this.rest ? 1 : 1 - Math.exp(-Math.min(now - this.#drawnAt, 40) / EASING);
    this.#drawnAt = now;
    const moving = this.movers.map((move) => move(share));
    this.renderer.render(this.scene, this.camera);
    this.overlays.forEach((lay) => lay());
    if (moving.includes(true)) this.redraw();
  }

  #resize() {
    ({ clientWidth: this.width, clientHeight: this.height } = this.host);
    if (!this.width || !this.height || !this.framed) return;
    this.renderer.setSize(this.width, this.height);
    this.camera.aspect = this.width / this.height;
    this.camera.updateProjectionMatrix();
    if (this.home.hidden) this.#fit();
    this.redraw();
  }

  #fit() {
    const { camera, controls } = this;
    const [azimuth, elevation] = this.#angles;
    const back = new Vector3(Math.cos(azimuth), Math.sin(azimuth), Math.tan(elevation)).normalize();
    new THREE.Box3().setFromPoints(this.keep).getCenter(controls.target);
    let distance = 4;
    for (let round = 0; round < 12; round++) {
      camera.position.copy(controls.target).addScaledVector(back, distance);
      controls.update();
      camera.updateMatrixWorld();
      const seen = new THREE.Box3().setFromPoints(this.keep.map((p) => p.clone().project(camera)));
      const depth = controls.target.clone().project(camera).z;
      controls.target.copy(seen.getCenter(new Vector3()).setZ(depth).unproject(camera));
      const { x, y } = seen.getSize(new Vector3());
      distance *= (Math.max(x, y) / 2 / MARGIN) ** 0.7;
    }
    this.home.hidden = true;
  }

  #light() {
    const sky = new THREE.HemisphereLight(0xffffff, 0xb9bdb8, 2.1);
    sky.position.set(0, 0, 1);
    const sun = new THREE.DirectionalLight(0xfff8ee, 1.35);
    sun.position.set(1.5, 0.35, 3.4);
    sun.target.position.set(0.4, 0, 0.7);
    sun.castShadow = true;
    Object.assign(sun.shadow, { radius: 3, normalBias: 0.004 });
    sun.shadow.mapSize.set(1024, 1024);
    Object.assign(sun.shadow.camera, { left: -0.9, right: 0.9, top: 0.9, bottom: -0.9, near: 1, far: 5 });
    this.scene.add(sky, sun, sun.target);
  }
}
