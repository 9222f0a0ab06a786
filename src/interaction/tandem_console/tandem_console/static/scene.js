// The scene panel: what the robot sends, drawn in 3D, with the visitor's hand in it.

import { Hand } from "../static/hand.js";
import { Floor, Robot, Things, furnish } from "../static/models.js";
import { People } from "../static/people.js";
import { Viewport } from "../static/viewport.js";

const ROBOT = "robot";
const BUST = 0.4; // metres that are shown of a head on a stand

export default function (panel) {
  const chosen = (selector) => panel.view.querySelector(selector)?.value;
  const viewport = new Viewport(panel.root);
  const [things, people] = [new Things(viewport), new People(viewport)];
  const hand = new Hand(panel, viewport, things);
  let robot;
  let floor;
  let beliefs = {};
  let persons = [];

  function update() {
    const believer = chosen("[name=believer]:checked") ?? ROBOT;
    const you = chosen("select");
    things.show(beliefs[believer] ?? []);
    people.show(persons, you);
    hand.belongTo(you, believer === ROBOT ? null : believer);
    for (const door of panel.view.querySelectorAll("[data-person]")) {
      door.hidden = door.dataset.person !== you;
    }
  }

  panel.on("room", (room) => {
    if (robot) return; // sent again after a break in the connection
    hand.room = room;
    if (room.table) furnish(viewport, room);
    else if (room.base) floor = new Floor(viewport, room.base);
    hand.hint.hidden = !room.table;
    robot = new Robot(viewport, room.shapes);
  });
  panel.on("posture", (posture) => {
    robot.pose(posture ?? []);
    if (viewport.framed) return;
    if (hand.room.table) viewport.frame(hand.room, robot.top);
    else viewport.portray(floor ? robot.bounds() : robot.bounds(robot.top - BUST), Boolean(floor));
  });
  panel.on("odometry", (pose) => floor?.pass(pose));
  panel.on("lights", (lights) => robot.shine(lights));
  panel.on("things", (value) => ((beliefs = value), update()));
  panel.on("people", (value) => ((persons = value), update()));
  panel.on("view", update);
  panel.root.addEventListener("change", update);
}
