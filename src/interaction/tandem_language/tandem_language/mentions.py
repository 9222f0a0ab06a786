"""What an utterance has spoken of so far, and so what its pronouns stand for."""

from dataclasses import dataclass, field, replace

from tandem_language import roles
from tandem_language.inflection import singular
from tandem_language.lexicon import Kind
from tandem_language.parts import DIRECT, Part
from tandem_language.phrases import HEADLESS, Phrase
from tandem_language.predicates import Clause, Mood

TO_A_PERSON = ("say", "answer", "greet", "follow", "guide")
_ANAPHORS = ("it", "them", "him", "there")


@dataclass(frozen=True)
class _Mention:
    phrase: Phrase
    central: bool
    """Whether its clause was about it."""

    def fits(self, pronoun: str) -> bool:
        phrase = self.phrase
        match pronoun:
            case "him":
                return phrase.is_third_person
            case "them":
                return phrase.is_third_person or phrase.is_thing
            case "there":
                return phrase.is_place or phrase.kind is Kind.SIDE
        return phrase.is_thing or phrase.is_place or phrase.kind is Kind.SPEECH


@dataclass
class Mentions:
    _said: list[_Mention] = field(default_factory=list)

    def __contains__(self, name: str) -> bool:
        return any(mention.phrase.name == name for mention in self._said)

    def last(self, pronoun: str) -> Phrase | None:
        """The latest that fits, but what a clause was about goes first."""
        fitting = [mention for mention in reversed(self._said) if mention.fits(pronoun)]
        if pronoun != "there":
            fitting.sort(key=lambda mention: not mention.central)
        return fitting[0].phrase if fitting else None

    def resolved(self, clause: Clause) -> Clause:
        """A pronoun that stands for nothing in the utterance is left for the dialogue."""
        people = bool(clause.senses) and all(s.action in TO_A_PERSON for s in clause.senses)
        parts = [replace(p, phrase=self._meant(p.phrase, people)) for p in clause.parts]
        subject = clause.subject and self._meant(clause.subject, people=False)
        return replace(clause, parts=tuple(parts), subject=subject)

    def note(self, clause: Clause) -> None:
        subject = [Part(DIRECT, clause.subject)] if clause.subject else []
        parts = [*subject, *clause.parts]
        for n, part in enumerate(parts):
            phrase = part.phrase
            if phrase.pronoun and phrase.name in (*_ANAPHORS, "here"):
                continue
            central = part.relation in (DIRECT, "for") or phrase.kind is Kind.PERSON
            if central and clause.mood is not Mood.COMMAND:
                phrase, _ = roles.described(phrase, parts[n + 1 :])
            elif central and phrase.kind is Kind.GENERIC:
                phrase, _ = roles.described(phrase, roles.before_goal(parts[n + 1 :]))
            if phrase.owner and phrase.owner.is_third_person:
                self._said.append(_Mention(phrase.owner, central=True))
            self._said.append(_Mention(phrase, central and not phrase.is_place))

    def _meant(self, phrase: Phrase, people: bool) -> Phrase:
        if phrase.owner and phrase.owner.name == "him":
            phrase = replace(phrase, owner=self.last("him") or phrase.owner)
        if phrase.name == HEADLESS and (sort := self.last("it")) and sort.kind is Kind.THING:
            if phrase.qualities:  # "take the red ball and then the blue one"
                return replace(
                    phrase, name=singular(sort.name) if sort.plural else sort.name, kind=sort.kind
                )
            return replace(sort, definite=False, count=phrase.count or 1)
        if not phrase.pronoun or phrase.name not in _ANAPHORS:
            return phrase
        wanted = "him" if phrase.name == "them" and people else phrase.name
        meant = self.last(wanted)
        return replace(meant, pronoun=True) if meant else phrase
