"""What was seen, in words."""

from collections import Counter
from collections.abc import Iterable

from tandem_core.names import listed
from tandem_core.phrasing import indefinite
from tandem_core.site import Site
from tandem_language import plural, singular
from tandem_service.sights import Seen

POSES = {"standing": "standing", "sitting": "sitting", "lying": "lying down"}
GESTURES = {
    "waving": "waving",
    "raising left arm": "raising their left arm",
    "raising right arm": "raising their right arm",
    "pointing left": "pointing to the left",
    "pointing right": "pointing to the right",
}
GENDERS = {"male": "male", "female": "female"}


def at(area: str, site: Site) -> str:
    place = site.places.get(area)
    return f"{'in' if place is None else 'on' if place.surface else 'at'} the {area}"


def around(area: str, site: Site) -> str:
    """Where people are."""
    return f"{'at' if area in site.places else 'in'} the {area}"


def name(thing: Seen) -> str:
    return thing.label.replace("_", " ") or " ".join(sorted(thing.qualities)) or "thing"


def inventory(things: Iterable[Seen]) -> str:
    """Such as "an apple and 2 cups"."""
    counts = Counter(map(name, things))
    return listed(
        [
            indefinite(k) if n == 1 else f"{n} {plural(singular(k))}"
            for k, n in sorted(counts.items())
        ]
    )


def traits(person: Seen, topic: str) -> list[str]:
    """What can follow "is", on one topic or, for `looks`, on all."""
    tables = {"gender": GENDERS, "pose": POSES, "gesture": GESTURES}
    known = {word: words for table in tables.values() for word, words in table.items()}
    others = sorted(person.qualities - known.keys())
    clothes = [f"wearing {indefinite(word)}" for word in others if " " in word]
    if topic in tables:
        return [words for word, words in tables[topic].items() if word in person.qualities]
    if topic == "looks":
        usual = [words for word, words in known.items() if word in person.qualities]
        return [*usual, *(word for word in others if " " not in word), *clothes]
    sizes = {"size": [f"about {person.size[2]:.1f} metres tall"], "colour": clothes}
    return sizes.get(topic, [])
