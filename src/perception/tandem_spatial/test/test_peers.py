from tandem_core.documents import ThingRecord
from tandem_core.facts import Fact
from tandem_core.library import Library
from tandem_core.profile import load_profile
from tandem_core.scene import Scene, Thing
from tandem_core.world import World
from tandem_spatial.peers import Peers, sightings

THINGS = [
    Thing("1", (0, 0, 0), shape="ball", colour="red"),
    Thing("2", (0, 0, 0), shape="cup", colour="blue"),
    Thing("3", (0, 0, 0), shape="cup", colour="blue"),
]
NAMED = Library([ThingRecord(name="O'Brien's café", other_names=("mug",), id="2")])


def told(*facts):
    beliefs = {"robot": frozenset(map(Fact.parse, facts))}
    world = World(load_profile("bert2").workspace, Scene.of(THINGS), NAMED, beliefs)
    peers = Peers(stale_after=3)
    peers.hear(10, "sender", {"BERT2": sightings(world, "BERT2")})
    return peers


def test_a_thing_is_found_by_any_name_and_the_most_telling_fact_comes_first():
    peers = told("robot sees 2", "2 isOn table", "2 isNextTo 1", "2 isAt left", "2 isLeftOf 1")
    for name in ("o'brien's  CAFÉ", "mug"):
        assert peers.where(11, name, Library()) == [
            ("BERT2", "isAt", "left"),
            ("BERT2", "isOn", "table"),
            ("BERT2", "isNextTo", "red ball"),
        ]


def test_only_what_is_seen_or_held_is_vouched_for():
    assert told("2 isAt left", "Larry sees 2").where(11, "mug", Library()) == []
    assert told("robot holds 2").where(11, "mug", Library()) == [("BERT2", "holds", "BERT2")]
    assert told("robot sees 2", "Ann holds 2").where(11, "mug", Library())[0].anchor == "Ann"


def test_unmistakable_looks_stand_in_for_a_name_that_the_peer_lacks():
    peers = told("robot sees 1", "1 isIn 2", "robot sees 3", "3 isAt right")
    ours = Library(
        [
            ThingRecord(name="toy", id="a", shape="ball", colour="red"),
            ThingRecord(name="beaker", id="b", shape="cup", colour="blue"),
        ]
    )
    assert peers.where(11, "toy", ours) == [("BERT2", "isIn", "O'Brien's café")]
    assert peers.where(11, "beaker", ours) == []


def test_a_silent_peer_drops_out():
    peers = told("robot holds 2")
    assert peers.where(12.9, "mug", Library())
    assert not peers.where(13.1, "mug", Library())
