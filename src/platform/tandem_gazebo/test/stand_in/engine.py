"""SDF models in MuJoCo. It knows only the files, and nothing of the code that wrote them."""

import mujoco
import numpy as np
from transforms3d.euler import euler2mat
from transforms3d.quaternions import mat2quat

SEEN, FELT = 0, 3
ROBOT, LOAD = 1, 2


def numbers(element, path, usual=""):
    return [float(word) for word in element.findtext(path, usual).split()]


def pose_of(element):
    x, y, z, *angles = numbers(element, "pose", "0 0 0 0 0 0")
    matrix = np.eye(4)
    matrix[:3, 3], matrix[:3, :3] = (x, y, z), euler2mat(*angles)
    return matrix


def placed(matrix):
    return {"pos": matrix[:3, 3], "quat": mat2quat(matrix[:3, :3])}


def shape_of(element):
    (shape,) = element.find("geometry")
    kind = getattr(mujoco.mjtGeom, f"mjGEOM_{shape.tag.upper()}")
    if shape.tag == "box":
        return {"type": kind, "size": np.divide(numbers(shape, "size"), 2)}
    (radius,), (length,) = numbers(shape, "radius"), numbers(shape, "length", "0")
    return {"type": kind, "size": (radius, length / 2, 0)}


class Engine:
    def __init__(self, step):
        self.spec = mujoco.MjSpec()
        self.spec.compiler.degree = False
        self.spec.option.timestep = step
        self.spec.option.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
        self.spec.option.cone = mujoco.mjtCone.mjCONE_ELLIPTIC
        self.spec.visual.headlight.ambient = (0.5, 0.5, 0.5)
        self.spec.visual.headlight.specular = (0, 0, 0)
        self.model = self.spec.compile()
        self.data = mujoco.MjData(self.model)
        self.roots = {}
        self.welds = {}

    def compile(self):
        self.model, self.data = self.spec.recompile(self.model, self.data)
        mujoco.mj_forward(self.model, self.data)

    def add(self, model):
        name, links = model.get("name"), model.findall("link")
        assert name not in self.roots, f"there is a model called {name} already"
        joints = {joint.findtext("child"): joint for joint in model.findall("joint")}
        bodies = {"world": (self.spec.worldbody, np.eye(4))}
        for link in links:
            joint, at = joints.get(link.get("name")), pose_of(model) @ pose_of(link)
            parent, origin = bodies["world" if joint is None else joint.findtext("parent")]
            body = parent.add_body(
                name=f"{name}::{link.get('name')}", **placed(np.linalg.inv(origin) @ at)
            )
            bodies[link.get("name")] = (body, at)
            self._fill(body, link, jointed=bool(joints))
            if joint is None and model.findtext("static") != "true":
                body.add_freejoint().align = False
            elif joint is not None and joint.get("type") != "fixed":
                self._join(body, joint)
        self.roots[name] = bodies[links[0].get("name")][0]

    def remove(self, name):
        assert not any(child.startswith(f"{name}::") for child in self.welds), "it is attached"
        self.spec.delete(self.roots.pop(name))

    def attach(self, parent, child):
        """As in DART, the two are then one body, whose parts do not collide."""
        one, other = self.data.body(parent), self.data.body(child)
        turn = one.xmat.reshape(3, 3).T
        offset = [*turn @ (other.xpos - one.xpos), *mat2quat(turn @ other.xmat.reshape(3, 3))]
        self.welds[child] = weld = self.spec.add_equality(
            type=mujoco.mjtEq.mjEQ_WELD, objtype=mujoco.mjtObj.mjOBJ_BODY, name1=parent, name2=child
        )
        weld.data[:11], weld.solref = (0, 0, 0, *offset, 1), (0.01, 1)
        weld.solimp[:2] = 0.99, 0.999
        self._collide(child, LOAD)

    def detach(self, child):
        self.spec.delete(self.welds.pop(child))
        self._collide(child, ROBOT | LOAD)

    def _collide(self, body, kinds):
        for geom in self.spec.body(body).geoms:
            if geom.group == FELT:
                geom.contype = geom.conaffinity = kinds
        self.compile()

    def _fill(self, body, link, jointed):
        if (inertial := link.find("inertial")) is not None:
            body.explicitinertial, body.ipos = True, pose_of(inertial)[:3, 3]
            (body.mass,) = numbers(inertial, "mass")
            body.inertia = [numbers(inertial, f"inertia/i{axis * 2}")[0] for axis in "xyz"]
        body.gravcomp = float(link.findtext("gravity") == "false")
        for part in link.findall("visual"):
            geom = body.add_geom(**shape_of(part), **placed(pose_of(part)), group=SEEN)
            geom.rgba, geom.contype, geom.conaffinity = numbers(part, "material/diffuse"), 0, 0
        for part in link.findall("collision"):
            geom = body.add_geom(**shape_of(part), **placed(pose_of(part)), group=FELT)
            (geom.friction[0],) = numbers(part, "surface/friction/ode/mu")
            geom.contype, geom.conaffinity = (ROBOT, 0) if jointed else (ROBOT | LOAD,) * 2
            geom.priority, geom.condim = int(jointed), 3 if geom.friction[0] else 1
            geom.solref, geom.solimp[:2] = (0.01, 1), (0.99, 0.999)
        for sensor in link.findall("sensor"):
            body.add_site(name=sensor.get("name"), **placed(pose_of(sensor)), group=5)

    def _join(self, body, joint):
        slides = joint.get("type") == "prismatic"
        kind = mujoco.mjtJoint.mjJNT_SLIDE if slides else mujoco.mjtJoint.mjJNT_HINGE
        made = body.add_joint(name=joint.get("name"), type=kind, axis=numbers(joint, "axis/xyz"))
        (damping,) = numbers(joint, "axis/dynamics/damping", "0")
        # MuJoCo solves contacts before damping acts, so inertia must outweigh a step of it.
        made.damping[0], made.armature = damping, damping * self.spec.option.timestep
        if joint.find("axis/limit") is not None:
            made.range = numbers(joint, "axis/limit/lower") + numbers(joint, "axis/limit/upper")
