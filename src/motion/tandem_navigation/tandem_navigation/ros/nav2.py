"""Handing the driving to Nav2."""

import asyncio
import contextlib
import math
from typing import Any

from nav2_msgs.action import NavigateToPose
from rclpy.action import ActionClient

from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose
from tandem_navigation.chassis import Chassis
from tandem_navigation.trip import Goal, Trip
from tandem_ros import convert
from tandem_ros.loop import from_ros, wall_sleep, wall_timeout
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.planar import MAP, pose_to_msg

ACTION = "navigate_to_pose"

SUCCEEDED, CANCELED = 4, 5
"""Of `action_msgs/GoalStatus`."""

_CAUSES = {
    102: (Failure.LOST, "the controller has no transform"),
    202: (Failure.LOST, "the planner has no transform"),
    203: (Failure.NO_PATH, "I am outside the map"),
    204: (Failure.NO_PATH, "it is outside the map"),
    205: (Failure.NO_PATH, "by my map I am inside an obstacle"),
    206: (Failure.NO_PATH, "it is inside an obstacle"),
    207: (Failure.NO_PATH, "planning took too long"),
    208: (Failure.NO_PATH, "no way there is open"),
}
"""By the error codes of Nav2's `FollowPath` and `ComputePathToPose`."""


class Nav2:
    """A `Driver`. Nav2 knows nothing of `stopped`, so the stop cancels its goal."""

    def __init__(self, node: TandemNode, chassis: Chassis) -> None:
        self._node = node
        self._chassis = chassis
        self._client = ActionClient(node, NavigateToPose, ACTION, callback_group=node.overlapping)

    async def travel(self, goal: Goal, trip: Trip) -> None:
        def note(update: Any) -> None:
            trip.remaining = update.feedback.distance_remaining

        accepted = None
        try:
            async with wall_timeout(PATIENCE):
                while not self._client.server_is_ready():
                    await wall_sleep(0.02)
                accepted = from_ros(self._client.send_goal_async(self._message(goal), note))
                handle = await asyncio.shield(accepted)
            if not handle.accepted:
                raise SkillFailed(Failure.UNAVAILABLE, detail="Nav2 refused the goal")
            ended = await self._outcome(handle)
            accepted = None
        except TimeoutError:
            raise SkillFailed(Failure.UNAVAILABLE, ACTION) from None
        finally:
            if accepted is not None:
                await asyncio.shield(self._withdraw(accepted))
        if ended.status == CANCELED:
            raise SkillFailed(Failure.CANCELLED)
        if ended.status != SUCCEEDED:
            usual = (Failure.BLOCKED, "Nav2 gave up on the way")
            failure, cause = _CAUSES.get(ended.result.error_code, usual)
            raise SkillFailed(failure, detail=ended.result.error_msg or cause)

    def _message(self, goal: Goal) -> NavigateToPose.Goal:
        here = self._chassis.pose
        towards = math.atan2(goal.point[1] - here.y, goal.point[0] - here.x)
        short = min(goal.short, here.distance(goal.point))
        spot = Pose(*goal.point, towards).then(Pose(-short))
        message = NavigateToPose.Goal()
        message.pose.header.frame_id = MAP
        message.pose.header.stamp = convert.stamp(self._node.now())
        heading = towards if goal.heading is None else goal.heading
        message.pose.pose = pose_to_msg(spot._replace(theta=heading))
        return message

    async def _outcome(self, handle: Any) -> Any:
        ended = from_ros(handle.get_result_async())
        while self._client.server_is_ready():
            if self._chassis.watchdog.stopped:
                raise SkillFailed(Failure.STOPPED)
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(0.05):
                    return await asyncio.shield(ended)
        raise TimeoutError

    async def _withdraw(self, accepted: "asyncio.Future[Any]") -> None:
        """Cancel a goal, even one that Nav2 has yet to accept."""
        with contextlib.suppress(TimeoutError):
            async with wall_timeout(PATIENCE):
                if (handle := await accepted).accepted and self._client.server_is_ready():
                    await from_ros(handle.cancel_goal_async())
