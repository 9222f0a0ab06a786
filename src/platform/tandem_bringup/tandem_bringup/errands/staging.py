"""From a command's acts to a setting that makes sense of them, and the milestones of doing them."""

import datetime
import re
from collections.abc import Callable, Sequence

from tandem_bringup.errands.judging import (
    EARSHOT,
    Milestone,
    Moment,
    gives_number,
    mentions,
    names_only,
    tells_of,
)
from tandem_bringup.errands.setting import ANYONE, TRAITS, Actor, Prop, Setting, Unstageable
from tandem_core.meaning import SPEAKER, Act, Entity
from tandem_core.names import ROBOT, plain
from tandem_language import singular

GOAL_VERBS = frozenset({"empty", "clear"})

_JUDGED = (
    *("go", "find", "take", "bring", "release", "empty", "follow", "guide", "greet", "say"),
    *("answer", "count", "report", "point", "inform"),
)

SIZES = ((0.05, 0.05, 0.05), (0.04, 0.04, 0.13), (0.06, 0.06, 0.09), (0.072, 0.072, 0.1))
"""No two are alike in width or bulk, and the thinnest is not the smallest."""

_RANKS: dict[str, Callable[[Prop], float]] = {
    "largest": lambda prop: -prop.mass,
    "heaviest": lambda prop: -prop.mass,
    "smallest": lambda prop: prop.mass,
    "lightest": lambda prop: prop.mass,
    "thinnest": lambda prop: min(prop.size or ()),
}
_SPOKEN = {"male": r"\b(male|man|boy)\b", "female": r"\b(female|woman|girl)\b", "waving": "wav"}


class Staging:
    """Each action is a method. They share where the robot will be, and what it has dealt with."""

    def __init__(self, setting: Setting, title: str, moved: float = 0.0) -> None:
        """`moved` is the chance that a thing to be fetched is not where it should be."""
        self.setting = setting
        self.milestones: list[Milestone] = []
        self._title, self._moved, self._rng = title, moved, setting.rng
        self._here = ""
        self._things: dict[str, list[Prop]] = {}
        self._people: dict[tuple[str, tuple[str, ...]], Actor] = {}

    def stage(self, acts: Sequence[Act]) -> None:
        for act in acts:
            action = "empty" if act.action in GOAL_VERBS else act.action
            if not act.is_plain or action not in _JUDGED:
                raise Unstageable(f"the judge cannot tell whether {act.action!r} was done")
            getattr(self, f"_{action}")(act)
        if not self.milestones:
            raise Unstageable("it asks for nothing")

    def _go(self, act: Act) -> None:
        if act.person:
            return self._find(Act("find", person=act.person, source=act.destination))
        place = self._here = self.setting.place(act.destination or Entity("exit"))
        return self._expect(f"never got to the {place}", lambda m: m.is_at(ROBOT, place))

    def _find(self, act: Act) -> None:
        if act.person:
            known = self._people.get(self._key(act.person))
            actor = self.person(act.person, act.source)
            place = self.setting.place(act.source) if known and act.source else ""
            actor.moves_on_to = actor.moves_on_to or place
            self._expect(
                f"never spoke to {actor.name} at the {place or actor.place}",
                lambda m: m.told(actor.name) and (not place or m.is_at(actor.name, place)),
            )
        else:
            props = self.things(act)
            self._expect(
                f"never got near the {props[0].label}",
                lambda m: any(m.distance(prop.id) <= EARSHOT for prop in props),
            )

    def _take(self, act: Act) -> None:
        props = self.things(act)
        self._expect(
            f"never held the {props[0].label}",
            lambda m: any(m.holds(ROBOT, "holds", prop.id) for prop in props),
        )

    def _bring(self, act: Act) -> None:
        props, setting = self.things(act), self.setting
        self._take(act)  # or it would be done before it starts, if it is there already
        if act.person or not act.destination:
            self._here = ""  # whoever gets it need not stand by it
            goal = self.person(act.person or Entity(SPEAKER), act.destination).name
            setting.meant |= {"who": "To me.", "where to": "To me."}
            facts = [(goal, "holds", prop.id) for prop in props]
        else:
            goal = setting.place(act.destination)
            facts = [(p.id, "isOn", top) for p in props for top in setting.surfaces(goal)]
        wanted = (act.object and act.object.count) or 1
        self._expect(
            f"the {props[0].label} did not end up with the {goal}",
            lambda m: sum(m.holds(*fact) for fact in facts) >= wanted,
            lasts=True,
        )

    _release = _bring

    def _empty(self, act: Act) -> None:
        place = self.setting.surfaces(self.setting.place(act.object or Entity("nothing")))[0]
        self.setting.clutter(place, (), self._rng.randint(2, 3))
        ids = [prop.id for prop in self.setting.props if prop.place == place]
        others = [name for name in self.setting.site.places if name != place]
        self._expect(
            f"something was left on the {place}, or not put away",
            lambda m: all(any(m.holds(id_, "isAt", top) for top in others) for id_ in ids),
            lasts=True,
        )

    def _follow(self, act: Act) -> None:
        actor = self.person(act.person, act.source)
        goal = self.setting.place(act.destination) if act.destination else ""
        actor.leads_to = goal = goal or self.setting.elsewhere(actor.place)
        self._expect(f"{actor.name} never led the way", lambda m: m.heard == "We are here.")
        self._expect(
            f"was not with {actor.name} at the {goal}",
            lambda m: m.is_at(actor.name, goal) and m.distance(actor.name) <= 2.5,
        )
        self._here = goal

    def _guide(self, act: Act) -> None:
        actor = self.person(act.person, act.source)
        goal = self.setting.place(act.destination) if act.destination else ""
        goal = self._here = goal or self.setting.elsewhere(actor.place)
        self.setting.meant["where"] = f"To the {goal}."
        self._expect(f"never invited {actor.name}", lambda m: m.holds(actor.name, "follows", ROBOT))
        self._expect(
            f"did not bring {actor.name} to the {goal}",
            lambda m: m.is_at(ROBOT, goal) and m.distance(actor.name) <= 2.5,
        )

    def _greet(self, act: Act) -> None:
        greeting = re.compile(r"\b(hello|hi|good (morning|afternoon|evening|day)|welcome)\b")
        self._tell(self.person(act.person, act.source), "a greeting", greeting.search)

    def _say(self, act: Act) -> None:
        if act.object and act.topic in ("name", *TRAITS):
            about = self.person(act.object, act.source)
            self._people.clear()
            return self._describe(about, act.topic, self.person(act.person, act.destination))
        listener = self.person(act.person, act.source or act.destination)
        test = tells_of(act.topic, self._title, datetime.date.today())
        return self._tell(listener, act.topic, test)

    def _answer(self, act: Act) -> None:
        actor, setting = self.person(act.person, act.source), self.setting
        place = self._rng.choice(sorted(setting.site.places))
        tests = {
            f"Where is the {place}?": lambda text: mentions(text, setting.room_of(place)),
            "What day is it today?": tells_of("today", self._title, datetime.date.today()),
            "What is your name?": tells_of("yourself", self._title, datetime.date.today()),
            "What time is it?": tells_of("time", self._title, datetime.date.today()),
        }
        actor.question = question = self._rng.choice(sorted(tests))
        self._expect(f"{actor.name} never got to ask", lambda m: m.heard == question)
        self._tell(actor, f"the answer to {question!r}", tests[question])

    def _count(self, act: Act) -> None:
        setting, number = self.setting, self._rng.randint(0, 3)
        where = self._place_of(act.source) or self._rng.choice(sorted(setting.site.rooms))
        setting.meant["where"] = f"The {where}."
        if act.person:
            qualities = act.person.qualities
            for _ in range(number):
                setting.cast(where, qualities)
            for _ in range(2 if qualities else 0):
                setting.cast(where, setting.unlike(qualities))
            setting.keep_operator_out_of(qualities)
            start = setting.site.room_at(setting.site.start.point) if setting.site.start else ""
            number += not qualities and where == start
        else:
            labels = setting.labels(act.object.name if act.object else "thing")
            for _ in range(number):
                setting.put(self._rng.choice(labels), self._rng.choice(setting.surfaces(where)))
            setting.clutter(setting.surfaces(where)[0], labels)
        self._tell(setting.operator, f"the number {number}", lambda t: gives_number(t, number))

    def _report(self, act: Act) -> None:
        if act.person:
            about = self.person(act.person, act.source)
            return self._describe(about, act.topic or "name", self.setting.operator)
        right = [prop.label for prop in self.things(act, fetched=False)]
        wrong = {prop.label for prop in self.setting.props} - set(right)
        return self._tell(
            self.setting.operator,
            f"the {' and '.join(right)}",
            lambda text: names_only(text, right, wrong),
        )

    def _point(self, act: Act) -> None:
        if act.object and plain(act.object.name) not in self.setting.site.names:
            targets = [prop.id for prop in self.things(act)]
        elif act.person and not act.object:
            targets = [self.person(act.person, act.source).name]
        else:
            raise Unstageable("the judge cannot tell whether a place was pointed at")
        self._expect(
            "never pointed at it",
            lambda m: any(m.holds(ROBOT, "pointedAt", name) for name in targets),
        )

    def _inform(self, act: Act) -> None:
        if act.object and act.destination and act.object.name not in self._things:
            self.things(Act("find", object=act.object, source=act.destination))

    def things(self, act: Act, fetched: bool = True) -> list[Prop]:
        """Those that will do for the act's object. They are staged when it is first named."""
        setting, entity = self.setting, act.object or Entity("thing")
        if entity.name not in self._things:
            labels, count = setting.labels(entity.name), entity.count or 1
            label = self._rng.choice(labels)
            place = setting.usual_surface(label, self._place_of(act.source))
            setting.meant |= {"what": f"The {label}.", "where": f"On the {place}."}
            if fetched and self._rng.random() < self._moved:
                place = self._rng.choice([s for s in setting.surfaces() if s != place] or [place])
            if rank := next(filter(None, map(_RANKS.get, entity.qualities)), None):
                rivals = self._rng.sample(labels, min(len(labels), len(SIZES), count + 2))
                sizes = self._rng.sample(SIZES, len(rivals))
                props = list(map(setting.put, rivals, [place] * len(rivals), sizes))
                fitting = sorted(props, key=rank)[:count]
            else:
                fitting = [setting.put(label, place) for _ in range(count)]
            if entity.anchor:
                setting.put(setting.labels(entity.anchor.name)[0], place)
            setting.clutter(place, labels)
            setting.clutter(self._rng.choice(setting.surfaces()), labels)
            self._things[entity.name] = fitting
        return self._things[entity.name]

    def person(self, entity: Entity | None, where: Entity | None) -> Actor:
        """Whoever is meant. They are staged, with a bystander, when they are first named."""
        setting = self.setting
        if entity is None or entity.name in ("him", "them"):
            return next(reversed(self._people.values()), setting.operator)
        if entity.name == SPEAKER:
            return setting.operator
        if (key := self._key(entity)) not in self._people:
            place = self._place_of(where) or setting.elsewhere()
            named = singular(plain(entity.name)) not in ANYONE and entity.name[0].isupper()
            actor = setting.cast(place, entity.qualities, entity.name if named else "")
            setting.meant.setdefault("where", f"In the {setting.room_of(place)}.")
            setting.keep_operator_out_of(entity.qualities)
            if entity.qualities:
                setting.cast(setting.room_of(place), setting.unlike(entity.qualities))
            elif named:
                setting.cast(setting.room_of(place))
            self._people[key] = actor
        return self._people[key]

    def _describe(self, about: Actor, topic: str, listener: Actor) -> None:
        if topic == "name":
            return self._tell(listener, about.name, lambda text: mentions(text, about.name))
        if topic not in TRAITS:
            raise Unstageable(f"the simulator's people have no {topic}")
        value = self._rng.choice(TRAITS[topic])
        about.qualities = (*(q for q in about.qualities if q != about.trait(topic)), value)

        def says(text: str, quality: str) -> bool:
            stems = ".*".join(word[:4] for word in quality.split("_")[:2])
            return bool(re.search(_SPOKEN.get(quality, rf"\b{stems}"), text))

        return self._tell(
            listener, value, lambda text: [q for q in TRAITS[topic] if says(text, q)] == [value]
        )

    def _tell(self, listener: Actor, what: str, test: Callable[[str], object]) -> None:
        def told(moment: Moment) -> object:
            return (text := moment.told(listener.name)) and test(text)

        self._expect(f"{listener.name} was not told {what}", told)

    def _expect(self, lacking: str, test: Callable[[Moment], object], lasts: bool = False) -> None:
        self.milestones.append(Milestone(lacking, test, lasts))

    def _place_of(self, entity: Entity | None) -> str:
        if entity:
            self._here = self.setting.place(entity)
        return self._here

    @staticmethod
    def _key(entity: Entity) -> tuple[str, tuple[str, ...]]:
        return entity.name, entity.qualities
