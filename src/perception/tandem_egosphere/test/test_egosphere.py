import math

import pytest

from tandem_core.scene import Kind, Scene, Thing
from tandem_egosphere.egosphere import Egosphere, Memory, search

TOY = Thing("toy", (0.3, 0.3, 0.0), shape="ball", colour="red")
HAND = Thing("hand", (1.0, 0.0, 1.0), kind=Kind.HAND, agent="Ann")


@pytest.fixture
def egosphere():
    sphere = Egosphere(Memory())
    sphere.report("camera", Scene.of([TOY, HAND], 1.0))
    return sphere


def test_positions_are_given_in_spherical_form_too(egosphere):
    toy, hand = egosphere.scene(1.0).spherical
    assert toy == pytest.approx([math.hypot(0.3, 0.3), math.pi / 4, 0])
    assert hand == pytest.approx([math.sqrt(2), 0, math.pi / 4])


def test_an_unseen_thing_keeps_its_place_and_loses_confidence(egosphere):
    egosphere.report("camera", Scene.of([HAND], 61.0))
    toy = egosphere.scene(61.0)["toy"]
    assert (toy.position, toy.visible, toy.age, toy.confidence) == (TOY.position, False, 60, 0.5)


def test_sources_are_weighed_by_confidence_and_fill_in_each_others_labels(egosphere):
    egosphere.report("markers", Scene.of([Thing("toy", (0.7, 0.3, 0.0), confidence=1 / 3)], 1.0))
    toy = egosphere.scene(1.0)["toy"]
    assert toy.position == pytest.approx((0.4, 0.3, 0.0))
    assert (toy.shape, toy.colour) == ("ball", "red")


def test_a_newer_measurement_outweighs_an_old_one(egosphere):
    egosphere.report("markers", Scene.of([Thing("toy", (0.7, 0.3, 0.0))], 2.0))
    assert egosphere.scene(2.0)["toy"].position == pytest.approx((0.7, 0.3, 0.0))


def test_a_thing_is_visible_while_any_source_that_still_reports_sees_it(egosphere):
    egosphere.report("markers", Scene.of([], 2.0))
    assert egosphere.scene(2.0)["toy"].visible
    assert not egosphere.scene(4.0)["toy"].visible


@pytest.mark.parametrize(
    "flaw",
    [
        {"position": (math.nan, 0, 0)},
        {"position": (math.inf, 0, 0)},
        {"position": (0, 0, 0), "orientation": (0, 0, 0, 0)},
        {"position": (0, 0, 0), "size": (-1, 1, 1)},
        {"position": (0, 0, 0), "confidence": math.nan},
    ],
)
def test_impossible_numbers_are_refused_and_lose_nothing(egosphere, flaw):
    moved = Thing("hand", (0.5, 0.0, 1.0))
    assert egosphere.report("camera", Scene.of([Thing("toy", **flaw), moved], 2.0)) == ["toy"]
    scene = egosphere.scene(2.0)
    assert (scene["toy"].position, scene["hand"].position) == (TOY.position, moved.position)


def test_an_id_given_twice_is_kept_once(egosphere):
    twins = [Thing("new", (0, 0, 0)), Thing("new", (1, 0, 0))]
    assert egosphere.report("markers", Scene.of(twins, 1.0)) == ["new"]
    assert egosphere.scene(1.0).ids == ("toy", "hand", "new")


def test_what_has_long_been_unseen_is_forgotten(egosphere):
    for time in (3000.0, 4000.0, 4001.0):
        egosphere.report("camera", Scene.of([HAND], time))
        scene = egosphere.scene(time)
    assert list(scene) == [HAND]


def test_ages_survive_a_clock_that_is_reset(egosphere):
    egosphere.report("camera", Scene.of([HAND], 101.0))
    egosphere.report("camera", Scene.of([HAND], 0.0))
    scene = egosphere.scene(0.0)
    assert (scene.time, scene["toy"].age, scene["hand"].age) == (0, 100, 0)


def test_search_narrows_by_each_criterion(egosphere):
    egosphere.report("camera", Scene.of([HAND], 2.0))
    scene = egosphere.scene(2.0)
    assert search(scene, []).ids == ("toy", "hand")
    assert search(scene, ["toy", "other"]).ids == ("toy",)
    assert search(scene, [], kind="hand").ids == ("hand",)
    assert search(scene, [], only_visible=True).ids == ("hand",)
    assert search(scene, [], near=(0.3, 0.2, 0), within=0.2).ids == ("toy",)
