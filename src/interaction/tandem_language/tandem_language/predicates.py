"""A verb, known or not, and all that follows it in its clause."""

from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto

from tandem_language.lexicon import Kind, Sense
from tandem_language.nouns import noun_phrase
from tandem_language.parts import DIRECT, Mode, Part, Tail
from tandem_language.phrases import Phrase
from tandem_language.sentence import Sentence
from tandem_language.spans import prepositional, quotation_end

_MODES = {
    "say": Mode.SPEECH,
    "answer": Mode.SPEECH,
    "report": Mode.QUESTION,
    "count": Mode.QUESTION,
}


class Mood(Enum):
    COMMAND = auto()  # "grasp the toy"
    EVENT = auto()  # "Larry grasped the toy"
    QUESTION = auto()  # "how many cups are there?"
    STATEMENT = auto()  # "the toy is in the box"
    WISH = auto()  # "I would like some tea"
    REMARK = auto()  # "I am hungry"


class Link(StrEnum):
    """How a clause hangs on another."""

    NONE = ""
    IF = "if"
    UNLESS = "unless"
    OTHERWISE = "otherwise"
    WHEN = "when"
    WHILE = "while"
    BEFORE = "before"
    AFTER = "after"
    FIRST = "first"
    INSTEAD = "instead"
    SO_THAT = "so_that"


@dataclass(frozen=True)
class Clause:
    mood: Mood
    parts: tuple[Part, ...] = ()
    subject: Phrase | None = None
    verb: str = ""
    lemma: str = ""
    senses: tuple[Sense, ...] = ()
    taught: bool = False
    """Whether the verb is in the vocabulary."""
    asked: tuple[str, ...] = ()
    quotation: str = ""
    manner: tuple[str, ...] = ()
    meanwhile: bool = False
    negated: bool = False
    link: Link = Link.NONE
    trailing: bool = False
    """Whether it hangs on the clause before it, rather than on the next."""
    opens: bool = False
    """Whether it starts a sentence."""

    def may_mean(self, *actions: str) -> bool:
        return any(sense.action in actions for sense in self.senses)


Found = tuple[Clause, int] | None


def predicate(s: Sentence, at: int, clause: Clause) -> Found:
    lemma, end = _verb(s, at)
    if not lemma:
        return None
    clause = _with_verb(s, clause, lemma, s.spelt(at, end))
    if checked := _checking(s, end, clause):
        return checked
    mode = _MODES.get(clause.senses[-1].action, Mode.PLAIN) if clause.senses else Mode.PLAIN
    if mode is Mode.PLAIN and _is_asked_something(s, clause, end):
        mode, clause = Mode.QUESTION, replace(clause, senses=(Sense("report"),))
    tail = Tail(s, end, mode).read()
    clause = _with_leading(s, _with_particle(s, clause, tail), tail)
    if not (clause.senses or clause.taught or _is_well_formed(s, lemma, tail.parts)):
        return None
    spelling = s.names.verbs.get(clause.lemma) or _accented(s, at, clause.lemma)
    clause = replace(clause, lemma=spelling, parts=tuple(tail.parts), manner=tuple(tail.manner))
    return replace(clause, asked=tuple(tail.asked), quotation=tail.quotation), tail.at


def _verb(s: Sentence, at: int) -> tuple[str, int]:
    """The base form of the longest verb here, and its end. With no verb, it is empty."""
    word, base = s.word(at), s.base(at)
    if not word:
        return "", at
    words = (*s.words[:at], base, *s.words[at + 1 :])
    if synonym := s.lexicon.synonyms.at(words, at, s.pause_after(at)):
        return synonym
    tables = (s.names.verbs, s.lexicon.senses)
    if ends := [found[1] for t in tables if (found := t.at(words, at, s.pause_after(at)))]:
        return " ".join(words[at : max(ends)]), max(ends)
    taken = word in s.lexicon.function_words or word in s.lexicon.nouns
    taken = taken or any(s.find(t, at) for t in (s.lexicon.qualities, s.names.people))
    spelt_like_one = len(base) > 1 and base.replace("-", "").isalpha()
    return (base, at + 1) if s.is_verb(base) or (spelt_like_one and not taken) else ("", at)


def _with_verb(s: Sentence, clause: Clause, lemma: str, said: str) -> Clause:
    senses = s.lexicon.senses.get(lemma) or ()
    return replace(clause, verb=said, lemma=lemma, senses=senses, taught=lemma in s.names.verbs)


def _is_asked_something(s: Sentence, clause: Clause, at: int) -> bool:
    """As in "check how many cups there are" and "show me which is the largest"."""
    at += s.word(at) == "me"
    thing = (
        (end := s.past(at, "free_relative")) and clause.may_mean("bring") and prepositional(s, end)
    )
    return clause.may_mean("report") and bool(s.past(at, "asking")) and not thing


def _with_particle(s: Sentence, clause: Clause, tail: Tail) -> Clause:
    """A particle may come after the object: "pick it up", "let the toy go"."""
    if clause.lemma == "let" and s.word(tail.at) == "go":
        tail.particles.append("go")
        tail.at += 1
        tail.read()
    for particle in tail.particles:
        phrasal = f"{clause.lemma} {particle}"
        new = not (clause.senses or clause.taught)
        if new or phrasal in s.lexicon.senses or phrasal in s.names.verbs:
            return _with_verb(s, clause, phrasal, f"{clause.verb} {particle}")
    return clause


def _checking(s: Sentence, at: int, clause: Clause) -> Found:
    """As in "check whether the oven is hot", where the inner clause is kept as words."""
    checks = clause.may_mean("inspect") or clause.lemma in ("see", "find out")
    if not checks or s.word(at) not in ("if", "whether", "that") or s.pause(at):
        return None
    subject = noun_phrase(s, at + 3 if s.word(at + 1) == "there" else at + 1)
    if not subject or (s.word(at) == "that" and not s.past(subject[1], "copula")):
        return None
    end = quotation_end(s, at)
    clause = replace(clause, senses=(Sense("inspect"),), quotation=s.typed(at + 1, end))
    return replace(clause, parts=(Part(DIRECT, subject[0]),)), end


def _with_leading(s: Sentence, clause: Clause, tail: Tail) -> Clause:
    """Reads on in "help Ann find the door" and "have her follow you"."""
    helped = len(tail.parts) == 1 and tail.parts[0].phrase.is_third_person
    if helped and clause.lemma in s.lexicon.causing and (end := s.past(tail.at, "being_led")):
        tail.at = end
        tail.read()
        tail.parts[1:] = [replace(p, relation=p.relation or "to") for p in tail.parts[1:]]
        return replace(clause, senses=(Sense("guide"),))
    return clause


def _is_well_formed(s: Sentence, verb: str, parts: list[Part]) -> bool:
    """A verb that has no meaning yet must be followed by what is plainly its object."""
    if verb in s.lexicon.stative or not any(vowel in verb for vowel in "aeiouy"):
        return False
    if not parts:
        return s.is_verb(verb) and verb not in s.lexicon.nouns
    first = parts[0].phrase
    known = s.names.has(first.name)
    if parts[0].relation != DIRECT:
        return s.is_verb(verb) or known or first.kind is Kind.SIDE
    if first.determined or first.pronoun:
        return True
    # "Zorp toy left" is a command, and "tea cup" is not.
    return (s.is_verb(verb) and first.familiar) or (known and len(parts) > 1)


def _accented(s: Sentence, at: int, lemma: str) -> str:
    """A lemma with the accents that its verb was typed with."""
    typed, word = s.spelt(at, at + 1), s.word(at)
    if len(typed) != len(word):
        return lemma
    return "".join(typed[n] if word[n : n + 1] == c else c for n, c in enumerate(lemma))
