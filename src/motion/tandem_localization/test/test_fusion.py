import math

import pytest

from tandem_core.planar import Pose
from tandem_localization.estimate import Estimate
from tandem_localization.fusion import Fusion, Trail
from tandem_localization.localizer import Quality, quality_of


@pytest.fixture
def trail():
    """Ten seconds straight ahead, at 0.1 m/s."""
    trail = Trail()
    for second in range(11):
        trail.add(second, Pose(second / 10))
    return trail


def test_a_late_fix_is_carried_to_the_present(trail):
    fusion = Fusion()
    fusion.fix("slow", Estimate.around(Pose(5, 5, math.pi / 2), 0.01, 0.01), trail.at(2.5))
    now = fusion.estimate(trail.latest)
    assert now.pose == pytest.approx((5, 5.75, math.pi / 2))
    assert now.spread == pytest.approx(0.053, abs=0.002)


def test_a_fix_that_is_overtaken_is_ignored(trail):
    fusion = Fusion()
    fusion.fix("a", Estimate.around(Pose(1, 0), 0.1, 0.1), trail.at(10))
    fusion.fix("a", Estimate.around(Pose(7, 7), 0.1, 0.1), trail.at(3))
    assert fusion.estimate(trail.latest).pose == (1, 0, 0)


@pytest.mark.parametrize(("blend", "y"), [(True, 0.02), (False, 0.0)])
def test_sources_count_by_their_information_or_the_surest_alone(trail, blend, y):
    fusion = Fusion(blend=blend)
    fusion.fix("vague", Estimate.around(Pose(0, 0.1, -3.1), 0.2, 0.1), trail.latest)
    fusion.fix("sure", Estimate.around(Pose(0, 0, 3.1), 0.1, 0.1), trail.latest)
    fused = fusion.estimate(trail.latest).pose
    assert (fused.y, abs(fused.theta)) == pytest.approx((y, math.pi if blend else 3.1))


def test_a_source_that_disagrees_is_left_out_and_named(trail):
    fusion = Fusion()
    fusion.fix("sure", Estimate.around(Pose(), 0.05, 0.1), trail.latest)
    fusion.fix("wrong", Estimate.around(Pose(3, 0), 0.1, 0.1), trail.latest)
    assert (fusion.estimate(trail.latest).pose, fusion.dissenters) == ((0, 0, 0), ("wrong",))
    fusion.withdraw("sure")
    assert (fusion.estimate(trail.latest).pose, fusion.dissenters) == ((3, 0, 0), ())


def test_quality_falls_with_the_way_driven_and_not_with_time():
    trail, fusion, qualities = Trail(), Fusion(), []
    trail.add(0, Pose())
    fusion.fix("start", Estimate.around(Pose(), 0.02, 0.01), trail.latest)
    trail.add(1000, Pose())
    for second in range(200):  # to and fro
        qualities.append(quality_of(fusion.estimate(trail.latest)))
        trail.add(1001 + second, Pose((second + 1) % 2))
    assert list(dict.fromkeys(qualities)) == [Quality.GOOD, Quality.AVERAGE, Quality.BAD]


def test_the_trail_knows_only_its_own_span_and_survives_a_clock_that_is_set_back(trail):
    assert (trail.at(-0.1), trail.at(10.1)) == (None, None)
    assert not trail.add(9.5, Pose())
    assert trail.add(0.5, Pose(1))
    assert (trail.at(0.2), trail.at(0.5).pose) == (None, Pose(1))
    for second in range(1, 200):
        trail.add(second, Pose(0, 0, 3.1 if second % 2 else -3.1))
    assert trail.at(100) is None
    assert abs(trail.at(170.5).pose.theta) == pytest.approx(math.pi)
