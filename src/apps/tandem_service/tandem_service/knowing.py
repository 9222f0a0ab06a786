"""Answers that come from what the robot knows: its files, its site, and its knowledge base."""

from tandem_core.facts import quote
from tandem_core.meaning import Talk
from tandem_core.names import listed, plain
from tandem_core.phrasing import indefinite, sentence
from tandem_core.repertoire import Repertoire
from tandem_language import parse
from tandem_language.kinds import covers, kind, members
from tandem_service import wording
from tandem_service.attendant import Attendant


async def reply(attendant: Attendant, question: str) -> str:
    """Empty if the robot does not know."""
    if answer := attendant.answers.to(question):
        return answer
    vocabulary = Repertoire({}, {}).vocabulary(attendant.robot.world())
    for act in parse(question, vocabulary).acts:
        if act.object and act.action == Talk.WHERE:
            return _where(attendant, act.object.name)
        if act.object and act.action == Talk.WHAT:
            return await _what(attendant, act.object.name)
    return ""


def _where(attendant: Attendant, name: str) -> str:
    site = attendant.site
    if place := site.places.get(site.names.get(plain(name), "")):
        room = site.room_at(place.at.point)
        return f"The {name} is in the {room}." if room else ""
    for thing in attendant.sights.things.values():
        if thing.place and covers(name, thing.label, site.categories):
            return f"I saw the {thing.label} {wording.at(thing.place, site)}."
    for where, place in site.places.items():
        if any(covers(kept, name, site.categories) for kept in place.keeps):
            return f"The usual place for the {name} is {wording.at(where, site)}."
    return ""


async def _what(attendant: Attendant, name: str) -> str:
    categories = attendant.site.categories
    if examples := members(name, categories):
        return f"Here that means {listed(examples, 'or')}."
    kinds = [kind(category) for category in categories if covers(category, name, categories)]
    kinds = kinds or await attendant.robot.query(f"{quote(name)} subClassOf ?kind")
    others = [other for other in kinds if kind(other) != kind(name)]
    return sentence(f"{indefinite(name)} is a kind of {listed(others[:3])}") if others else ""
