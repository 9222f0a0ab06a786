// Simple solids, and their smooth movement.

import { THREE } from "../vendor/three.js";

const { Vector3, Quaternion, Mesh } = THREE;

export const upright = (geometry) => geometry.rotateX(Math.PI / 2);
export const UNIT = {
  box: new THREE.BoxGeometry(),
  sphere: upright(new THREE.SphereGeometry(0.5, 28, 18)),
  cylinder: upright(new THREE.CylinderGeometry(0.5, 0.5, 1, 28)),
  cup: upright(
    new THREE.LatheGeometry(
      [[0, -0.5], [0.42, -0.5], [0.5, 0.5], [0.44, 0.5], [0.37, -0.4], [0, -0.4]].map(
        (point) => new THREE.Vector2(...point),
      ),
      28,
    ),
  ),
};

export function solid(parent, geometry, color, size = [1, 1, 1], at = [0, 0, 0]) {
  const mesh = new Mesh(geometry, new THREE.MeshLambertMaterial({ color }));
  mesh.scale.set(...size);
  mesh.position.set(...at);
  mesh.castShadow = true;
  parent.add(mesh);
  return mesh;
}

export function fade(mesh, opacity) {
  const { material } = mesh;
  material.needsUpdate = material.transparent !== opacity < 1;
  Object.assign(material, { opacity, transparent: opacity < 1 });
}

export function discard(mesh) {
  mesh.removeFromParent();
  mesh.material.dispose();
}

export const srgb = (red, green, blue) => new THREE.Color().setRGB(red, green, blue, THREE.SRGBColorSpace);

/** Move a mesh a share of the way to its `goal`. Returns whether there is further to go. */
export function ease(mesh, share) {
  const { at, turn } = mesh.userData.goal;
  mesh.position.lerp(at, share);
  mesh.quaternion.slerp(turn, share);
  return mesh.position.distanceTo(at) > 5e-4 || mesh.quaternion.angleTo(turn) > 0.01;
}

export function aim(mesh, at, turn) {
  const first = !mesh.userData.goal;
  mesh.userData.goal = { at, turn };
  if (first) ease(mesh, 1);
}

/** Like `aim`, but so many metres of a sensor's noise are ignored. Returns whether it moved. */
export function follow(mesh, { at, turn }, noise = 0.006) {
  const { goal } = mesh.userData;
  const [position, rotation] = [new Vector3(...at), new Quaternion(...turn).normalize()];
  if (goal && goal.at.distanceTo(position) < noise && goal.turn.angleTo(rotation) < 0.3) return false;
  aim(mesh, position, rotation);
  return true;
}
