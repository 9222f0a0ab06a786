import pytest
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Image, JointState, Joy, LaserScan
from std_msgs.msg import Bool
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.errors import Refused
from tandem_core.facts import Fact
from tandem_floor.node import FloorNode
from tandem_msgs import msg, srv
from tandem_ros import convert, qos


class Probe:
    def __init__(self, session, robot, **parameters):
        self.floor = session.add(FloorNode, {"robot": robot, "speed": 20} | parameters).floor
        self.node = session.probe()
        self.clients = {}

    def listen(self, kind, topic, quality=qos.EVENTS):
        heard = []
        self.node.create_subscription(kind, topic, heard.append, quality)
        return heard

    def call(self, kind, name, **fields):
        if name not in self.clients:
            self.clients[name] = self.node.create_client(kind, name)
        return self.node.call(self.clients[name], kind.Request(**fields), 120)

    def stage(self, action, **fields):
        return self.call(srv.Stage, "sim/stage", action=action, **fields)


def test_the_base_drives_until_it_is_stopped_and_every_sensor_reports(ros, eventually):
    kinds = {
        "odom": Odometry,
        "tf": TFMessage,
        "scan": LaserScan,
        "sonar": LaserScan,
        "stargazer/landmarks": msg.Landmarks,
        "wiimote/blobs": msg.Blobs,
        "omni/image_raw": Image,
    }

    async def main(session):
        probe = Probe(session, "pioneer", site="museum")
        heard = {topic: probe.listen(kind, topic) for topic, kind in kinds.items()}
        heard["tf_static"] = probe.listen(TFMessage, "tf_static", qos.LATCHED)
        await eventually(lambda: all(heard.values()))
        commands, turn = probe.node.create_publisher(Twist, "cmd_vel", qos.STREAM), Twist()
        turn.angular.z = 1.0

        def turn_rate():
            commands.publish(turn)
            return heard["odom"][-1].twist.twist.angular.z

        await eventually(lambda: turn_rate() > 0.9)
        probe.node.create_publisher(Bool, "stopped", qos.LATCHED).publish(Bool(data=True))
        await eventually(lambda: probe.floor.wheels.halted and turn_rate() == 0)
        since = probe.floor.time
        await eventually(lambda: turn_rate() != 0 or probe.floor.time > since + 3)
        await eventually(lambda: convert.seconds(heard["odom"][-1].header.stamp) > since + 2)
        return {topic: messages[-1] for topic, messages in heard.items()}

    last = ros(main)
    assert last["odom"].twist.twist.angular.z == 0
    assert last["tf"].transforms[0].child_frame_id == "base_link"
    mounts = {t.child_frame_id: t.transform.translation.z for t in last["tf_static"].transforms}
    assert mounts == {"laser": 0.35, "sonar": 0.2, "stargazer": 0.4, "wiimote": 0.4, "omni": 1.8}
    scan = last["scan"]
    assert (scan.header.frame_id, len(scan.ranges)) == ("laser", 541)
    assert scan.angle_min + 540 * scan.angle_increment == pytest.approx(scan.angle_max, abs=1e-4)
    assert (last["omni/image_raw"].encoding, len(last["omni/image_raw"].data)) == ("mono8", 307200)


def test_the_household_is_staged_seen_and_told_of(ros, eventually):
    async def main(session):
        probe = Probe(session, "reem")
        facts, faces = (
            probe.listen(msg.Facts, "facts", qos.LATCHED),
            probe.listen(msg.Faces, "faces"),
        )
        await probe.stage("enter", who="Ann", qualities=["waving"])
        await eventually(lambda: faces and faces[-1].ids)
        await probe.call(srv.Operate, "faces/operate", command="enrol", arguments=["Annie"])
        await eventually(lambda: ["Annie"] in [list(message.names) for message in faces])
        await probe.stage("add", object="can", label="coke", place="desk")
        await probe.stage("kidnap", place="desk")
        await eventually(lambda: any("coke" in message.objects for message in facts))
        await probe.stage("walk", who="Ann", place="desk")
        with pytest.raises(Refused, match="did you mean 'desk'"):
            await probe.stage("walk", who="Ann", place="dsek")
        return await probe.call(srv.Truth, "sim/truth")

    told = ros(main)
    assert (told.things.ids, told.places, told.agents.ids) == (["can"], ["desk"], ["robot", "Ann"])
    wanted = {"robot isAt desk", "Ann isAt desk", "robot isNextTo Ann", "Ann has waving"}
    assert set(map(Fact.parse, wanted)) <= convert.beliefs_from_msg(told.facts)["robot"]


def test_joints_move_and_a_button_goes_down_and_up(ros, eventually):
    async def main(session):
        probe = Probe(session, "reem")
        states, joy = probe.listen(JointState, "joint_states"), probe.listen(Joy, "joy")
        topic = "head_controller/joint_trajectory"
        head = probe.node.create_publisher(JointTrajectory, topic, qos.STREAM)
        order = JointTrajectory(joint_names=["head_1_joint", "head_2_joint"])
        order.points = [JointTrajectoryPoint(positions=[0.7, 0.1])]

        def turned():
            head.publish(order)
            return states and states[-1].position[states[-1].name.index("head_1_joint")] == 0.7

        await eventually(turned)
        for _ in range(300):  # until the listener has been discovered
            await probe.stage("press", object="2")
            since = probe.floor.time
            await eventually(lambda since=since: probe.floor.time > since + 2)
            if len(joy) > 2:
                break
        return [message.buttons[2] for message in joy]

    assert "1, 0" in str(ros(main))
