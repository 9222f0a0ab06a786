from tandem_core.meaning import SPEAKER
from tandem_core.skill import skill
from tandem_service import people
from tandem_service.attendant import GLANCE, Attendant

EARSHOT = 3.0


@skill(doing="Attending to you", effects=["$agent attends me", "not $agent finds ?"])
async def attend(attendant: Attendant) -> None:
    """Note who gives an errand and where, and take nothing from earlier ones for granted."""
    await attendant.robot.located()
    attendant.start_afresh()
    await attendant.gaze(2 * GLANCE)
    attendant.origin = pose = attendant.pose
    near = [p for p in people.in_view(attendant) if pose.distance(p.point) < EARSHOT]
    if near:  # of two who are as near, the one who is being faced
        attendant.people[SPEAKER] = min(
            near, key=lambda p: pose.distance(p.point) + abs(pose.bearing(p.point))
        )
    attendant.look()
