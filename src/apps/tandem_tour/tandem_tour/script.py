"""The guide's lines, apart from the remarks of its interaction policy."""

from collections.abc import Sequence

from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import listed
from tandem_core.site import Site

FEW = 3
"""Destinations that an offer names."""

_CAUSES = {
    Failure.NO_PATH: "I can find no way there",
    Failure.BLOCKED: "the way stays blocked",
    Failure.LOST: "I am lost, and need help",
    Failure.UNAVAILABLE: "a part of me does not answer",
}


def the(place: str) -> str:
    return place if place.casefold().startswith("the ") else f"the {place}"


def greeting(title: str, name: str, destinations: Sequence[str]) -> str:
    hello = f"Hello, {name}! It is good to see you again." if name else f"Hello! I am {title}."
    some = [*map(the, destinations[:FEW]), *["more"] * (len(destinations) > FEW)]
    offer = f" I can guide you to {listed(some)}." if some else ""
    return f"{hello}{offer} Where would you like to go?"


def choices(destinations: Sequence[str], unknown: str = "") -> str:
    sorry = f"Sorry, I don't know where {the(unknown)} is. " if unknown else ""
    if not destinations:
        return f"{sorry}I have nothing to show here."
    return f"{sorry}I can guide you to {listed([the(name) for name in destinations], 'or')}."


def suggestions(destinations: Sequence[str]) -> tuple[str, ...]:
    errands = (f"Take me to {the(name)}." for name in destinations[:2])
    return (*errands, "Give me a tour.", "What is there to see?")


def setting_out(places: Sequence[str], instead: bool) -> str:
    if len(places) > FEW:
        return f"Ok, I will guide you round {len(places)} places. First is {the(places[0])}."
    names = ", and then to ".join(map(the, places))
    return f"Ok, I will guide you to {names}{' instead' if instead else ''}."


def about(site: Site, place: str) -> str:
    comment = site.places[place].about if place in site.places else ""
    return comment or f"I have nothing to tell of {the(place)}, but I can take you there."


def arrival(site: Site, place: str) -> str:
    comment = site.places[place].about if place in site.places else ""
    return f"Here we are at {the(place)}. {comment}".strip()


def in_passing(site: Site, zone: str) -> str:
    return site.zones[zone].says if zone in site.zones else ""


def progress(place: str, metres: float) -> str:
    far = f"It is {metres:.0f} metres from here." if metres >= 1.5 else "We are nearly there."
    return f"I am guiding you to {the(place)}. {far if metres else ''}".strip()


def apology(failed: SkillFailed, place: str) -> tuple[str, str]:
    """What to say when a mission has failed, and the answer to "why?"."""
    if failed.failure in (Failure.PERSON_LOST, Failure.NOBODY_THERE):
        return "It seems that you have left, so I give up. Goodbye!", "Because I lost my visitor."
    if failed.failure == Failure.STOPPED:
        return f"I will not go on to {the(place)}.", "Because nobody told me to go on."
    cause = _CAUSES.get(failed.failure, "something went wrong in me")
    return (
        f"Sorry, I cannot take you to {the(place)}: {cause}.",
        f"Because {failed.detail or cause}.",
    )


def round_of(destinations: Sequence[str], seen: Sequence[str]) -> list[str]:
    """A tour of those not yet seen: in the site's order, going on from the last that was."""
    last = destinations.index(seen[-1]) if seen and seen[-1] in destinations else 0
    onwards = [*destinations[last:], *destinations[:last]]
    return [name for name in onwards if name not in seen] or onwards
