"""ros2 launch tandem_bringup tandem.launch.py robot:=icub sim:=builtin"""

from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, LogInfo, OpaqueFunction
from launch_ros.actions import Node

from tandem_bringup.layout import Layout, parse_settings, usual_scene
from tandem_core.profile import load_profile

ARGUMENTS = {
    "robot": ("icub", "A robot's name, or the path of its profile."),
    "sim": ("builtin", "builtin; gazebo; emulator, with the drivers; or none, for a real robot."),
    "namespace": ("", "To run several robots side by side."),
    "knowledge": ("", "The folder that keeps what the robot learns; by default, the user's own."),
    "scene": ("", "A scenario whose things and people the simulator starts with."),
    "site": ("", "A site, or a map, in place of the profile's."),
    "without": ("", "Nodes to leave out, separated by spaces."),
    "set": ("", "Parameters as node.parameter=value, separated by spaces."),
    "host": ("", "Which of the profile's hosts this is; by default, the one with its address."),
    "open_dds": ("false", "true lets other machines find, and command, the robot."),
    "open_console": ("false", "true serves the console to the network, with a token."),
}


def processes(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    profile = load_profile(given["robot"])
    layout = Layout(
        profile,
        sim=given["sim"],
        namespace=given["namespace"],
        knowledge=Path(given["knowledge"]) if given["knowledge"] else None,
        scene=Path(given["scene"]) if given["scene"] else usual_scene(profile, given["site"]),
        site=given["site"],
        without=frozenset(given["without"].split()),
        settings=parse_settings(given["set"].split()),
        open_dds=given["open_dds"].lower() == "true",
        open_console=given["open_console"].lower() == "true",
        host=profile.own_host(given["host"]),
        alone=True,
    )
    reminders = [
        LogInfo(msg=f"On {other}, launch the same with host:={other}.")
        for other in layout.hosts_left()
    ]
    nodes = [
        Node(
            package="tandem_ros",
            executable="process",
            exec_name=name,
            namespace=layout.absolute_namespace,
            arguments=arguments,
            additional_env=layout.environment,
            output="screen",
        )
        for name, arguments in layout.commands().items()
    ]
    return [*reminders, *nodes]


def generate_launch_description() -> LaunchDescription:
    declared = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name, (default, description) in ARGUMENTS.items()
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=processes)])
