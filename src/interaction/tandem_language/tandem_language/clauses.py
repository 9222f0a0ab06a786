"""One clause: a command, an event, a question, a statement or a remark."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from tandem_core.meaning import LISTENER, SPEAKER
from tandem_language.lexicon import Kind, Sense
from tandem_language.parts import DIRECT, SPATIAL, Mode, Part, Tail, quotation_end
from tandem_language.phrases import (
    DETERMINERS,
    HEADLESS,
    Phrase,
    noun_phrase,
    pronoun,
    starts_command,
    starts_object,
)
from tandem_language.sentence import Sentence
from tandem_language.tokens import Pause

_MODES = {"say": Mode.SPEECH, "report": Mode.QUESTION, "count": Mode.QUESTION}


class Mood(Enum):
    COMMAND = auto()  # "grasp the toy"
    EVENT = auto()  # "Larry grasped the toy"
    QUESTION = auto()  # "how many cups are there?"
    STATEMENT = auto()  # "the toy is in the box"
    WISH = auto()  # "I would like some tea"
    REMARK = auto()  # "I am hungry"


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


Found = tuple[Clause, int] | None


def command(s: Sentence, at: int, *, gerund: bool = False) -> Found:
    """With `gerund`, as after "would you mind", the verb may end in -ing."""
    word = s.word(at)
    if s.base(at) != word and not (gerund and word.endswith("ing")):
        return None
    return predicate(s, at, Clause(Mood.COMMAND))


def event(s: Sentence, at: int) -> Found:
    found = agent(s, at)
    if not found or s.pause(found[1]):
        return None
    subject, end = found
    verb = s.skip(end + (s.word(end) == "'s"), "auxiliary", "adverb")
    while verb > end and s.word(verb) in s.lexicon.function_words:
        verb -= 1
    word, base = s.word(verb), s.base(verb)
    if s.past(verb - 1, "copula") == verb and not word.endswith("ing"):
        return None
    agrees = verb > end or word != base or s.lexicon.pasts.get(word) == word
    if not (agrees or subject.pronoun or s.name(s.names.people, at)) or s.find(
        s.lexicon.bearings, verb
    ):
        return None
    return predicate(s, verb, Clause(Mood.EVENT, subject=subject))


def agent(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    """Someone who can act: a name, known or not, a pronoun, "the robot", "the other person"."""
    word = s.word(at)
    if known := s.name(s.names.people, at):
        return Phrase(known[0], Kind.PERSON), known[1]
    robot = at + (word == "the")
    if s.word(robot) == "robot" or (
        s.word(robot) in s.lexicon.robots and s.base(robot + 1) != s.word(robot + 1)
    ):
        return pronoun(LISTENER), robot + 1
    if word in ("i", "me", "you", "he", "she"):
        return pronoun(s.lexicon.pronouns.get(word) or word), at + 1
    if (
        (found := noun_phrase(s, at))
        and found[0].kind is Kind.PERSON
        and not found[0].pronoun
        and not s.is_strange(at)
    ):
        return found
    if not is_name(s, at):
        return None
    end = at + 1
    while (
        end < min(len(s), at + 3)
        and s.is_capitalised(end)
        and is_name(s, end)
        and not s.pause(end)
        and not starts_object(s, end + 1)
    ):
        end += 1
    return Phrase(s.typed(at, end), Kind.PERSON), end


def is_name(s: Sentence, at: int) -> bool:
    """Whether a word could be the name of someone who has not been met."""
    word = s.word(at)
    if not word[:1].isalpha():
        return False
    if s.is_strange(at) or s.name(s.names.people, at):
        return True
    if word in ("will", "may"):
        return s.is_capitalised(at) and s.word(at + 1) not in ("you", "i", "we")
    if word in s.lexicon.function_words or s.past(at, "opening", "request"):
        return False
    # Mark, Pat and Rob are verbs too, and only what follows can tell.
    following = s.word(at + 1)
    if s.is_verb(s.base(at + 1)) and (s.base(at + 1) != following or following in s.lexicon.pasts):
        return starts_object(s, at + 2) and word not in s.lexicon.action_verbs
    return at > 0 and s.is_capitalised(at) and not s.pause(at)


def predicate(s: Sentence, at: int, clause: Clause) -> Found:
    """A verb and what follows it."""
    lemma, end = _verb(s, at)
    if not lemma:
        return None
    senses = s.lexicon.senses.get(lemma) or ()
    mode = _MODES.get(senses[0].action, Mode.PLAIN) if len(senses) == 1 else Mode.PLAIN
    if (
        any(sense.action == "report" for sense in senses)
        and s.past(end, "counting")
        or (
            senses
            and s.word(end) in ("what", "which", "who")
            and mode is Mode.PLAIN
            and any(sense.action == "report" for sense in senses)
        )
    ):
        mode, senses = Mode.QUESTION, (Sense("report"),)
    tail = Tail(s, end, mode).read()
    verb = s.spelt(at, end)
    if lemma == "let" and s.word(tail.at) in ("go", "know"):
        tail.particles.append(s.word(tail.at))
        tail.at += 1
        tail.read()
    for particle in tail.particles:
        phrasal = f"{lemma} {particle}"
        if phrasal in s.lexicon.senses or phrasal in s.names.verbs or not senses:
            lemma, verb = phrasal, f"{verb} {particle}"
            senses = s.lexicon.senses.get(lemma) or ()
            break
    if senses and senses[-1].action == "inspect" and s.word(tail.at) in ("if", "whether", "that"):
        _read_what_to_check(tail)
    taught = lemma in s.names.verbs
    if not (senses or taught) and not _is_well_formed(s, lemma, tail):
        return None
    lemma = s.names.verbs.get(lemma) or (
        s.spelt(at, end) if s.words[at:end] == tuple(lemma.split()) else _accented(s, at, lemma)
    )
    return replace(
        clause,
        parts=tuple(tail.parts),
        verb=verb,
        lemma=lemma,
        senses=senses,
        taught=taught,
        asked=tuple(tail.asked),
        quotation=tail.quotation,
    ), tail.at


def _accented(s: Sentence, at: int, lemma: str) -> str:
    """The lemma with the accents that its verb was typed with."""
    typed, word = s.spelt(at, at + 1), s.word(at)
    if len(typed) != len(word):
        return lemma
    return "".join(
        typed[n] if word[n : n + 1] == letter else letter for n, letter in enumerate(lemma)
    )


def _verb(s: Sentence, at: int) -> tuple[str, int]:
    """The longest verb here, as its base form; no words if there is none."""
    base = s.base(at)
    words = (*s.words[:at], base, *s.words[at + 1 :])
    limit = next(end for end in range(at + 1, len(s) + 2) if s.pause(end))
    ends = [
        found[1]
        for terms in (s.names.verbs, s.lexicon.senses)
        if (found := terms.at(words, at, min(limit, len(s))))
    ]
    if ends:
        end = max(ends)
        if words[end - 1] == "to" and end > at + 1 and words[at:end] not in s.names.verbs.entries:
            end -= 1
        return " ".join(words[at:end]), end
    closed = s.word(at) in s.lexicon.function_words or s.find(s.lexicon.qualities, at)
    possible = s.is_verb(base) or (
        not closed and s.word(at) not in s.lexicon.nouns and not s.name(s.names.people, at)
    )
    if possible and base.replace("-", "").isalpha() and len(base) > 1:
        return base, at + 1
    return "", at


def _is_well_formed(s: Sentence, lemma: str, tail: Tail) -> bool:
    """A verb that is in no vocabulary must be followed by what is plainly its object."""
    head = lemma.split()[0]
    if head in s.lexicon.stative or not any(vowel in head for vowel in "aeiouy"):
        return False
    if not tail.parts:
        return s.is_verb(head) and head not in s.lexicon.nouns
    first = tail.parts[0]
    if first.relation != DIRECT:
        return (
            s.is_verb(head) or first.phrase.kind is Kind.SIDE or first.phrase.name in s.names.things
        )
    determined = first.typed.lower().split()[0] in s.lexicon.function_words or first.phrase.pronoun
    return first.phrase.marked and (
        determined
        or s.is_verb(head)
        or first.phrase.name in s.names.things
        or first.phrase.name in s.names.people
    )


def _read_what_to_check(tail: Tail) -> None:
    """As in "check whether the oven is hot"."""
    s, start = tail.s, tail.at
    if found := noun_phrase(s, start + 1 + 2 * (s.word(start + 1) == "there")):
        tail.parts.append(Part(DIRECT, found[0]))
        tail.at = quotation_end(s, start)
        tail.quotation = s.typed(start + 1, tail.at)


def question(s: Sentence, at: int) -> Found:
    if s.word(at) not in ("what", "which", "who", "is", "are", "where") and not s.past(
        at, "counting"
    ):
        return None
    tail = Tail(s, at, Mode.QUESTION)
    if s.word(at + 1) == "there" and s.past(at, "copula"):
        tail.asked.append("there")
    tail.read()
    return Clause(Mood.QUESTION, tuple(tail.parts), asked=tuple(tail.asked)), tail.at


def statement(s: Sentence, at: int) -> Found:
    """Where something is, or what it is like. Of anything else, a robot can make no use."""
    if s.word(at) == "there" and (end := s.past(at + 1, "copula")):
        tail = Tail(s, end).read()
        if not tail.parts or tail.parts[0].relation != DIRECT:
            return None
        return Clause(Mood.STATEMENT, tuple(tail.parts[1:]), tail.parts[0].phrase), tail.at
    found = noun_phrase(s, at)
    if not found:
        return None
    before = Tail(s, found[1], parts=[Part(DIRECT, found[0])]).read()
    if s.words[before.at : before.at + 2] in (("has", "a"), ("has", "some")):
        return _has_a_question(s, before)
    end = s.past(before.at, "copula") or (before.at + 1 if s.word(before.at) == "'s" else None)
    if not end or any(part.relation == DIRECT for part in before.parts[1:]):
        return None
    tail = Tail(s, end, parts=list(before.parts)).read()
    subject, said = tail.parts[0].phrase, tail.parts[len(before.parts) :]
    clause = Clause(Mood.STATEMENT, tuple(tail.parts[1:]), before.parts[0].phrase)
    if subject != before.parts[0].phrase and not said:
        if subject.kind is Kind.PERSON:
            return replace(clause, subject=subject), tail.at
        return replace(
            clause, quotation=" ".join(subject.qualities[len(found[0].qualities) :])
        ), tail.at
    if said and said[0].relation == DIRECT and s.word(at) in ("this", "that", "here", "it"):
        shown = said[0].phrase
        if shown.is_place or (s.word(at) == "this" and len(said) > 1):
            return Clause(
                Mood.STATEMENT, subject=shown, quotation=s.typed(end, s.stop_after(at))
            ), s.stop_after(at)
    if said and said[0].relation in (*SPATIAL, "to"):
        return replace(clause, subject=subject), tail.at
    return None


def _has_a_question(s: Sentence, before: Tail) -> Found:
    """To say that someone has a question is to ask for it to be answered."""
    tail = Tail(s, before.at + 1, parts=before.parts).read()
    if not any(part.phrase.kind is Kind.SPEECH for part in tail.parts):
        return None
    return Clause(Mood.COMMAND, tuple(tail.parts), senses=(Sense("answer"),)), tail.at


def wish(s: Sentence, at: int) -> Found:
    end = s.past(at, "wish")
    tail = Tail(s, end).read() if end else None
    if (
        not tail
        or not tail.parts
        or tail.parts[0].relation != DIRECT
        or not tail.parts[0].phrase.is_thing
    ):
        return None
    parts = (Part(DIRECT, pronoun(SPEAKER)), *tail.parts)
    return Clause(Mood.WISH, parts, senses=(Sense("bring"),)), tail.at


def remark(s: Sentence, start: int) -> Found:
    """What people say round a command. It counts only for the things that it mentions."""
    if s.word(start) not in ("i", "we", "it", "my", "the", "he", "she", "they"):
        return None
    parts = []
    at = start + 1
    while not s.pause(at) and not s.past(at, "request"):
        governed = s.word(at - 1) in ("to", "i", "we", "not") or s.past(
            at - 1, "auxiliary", "adverb", *DETERMINERS
        )
        if s.word(at) in s.lexicon.action_verbs and starts_command(s, at) and not governed:
            if any(
                s.past(n, "negation", "condition") or s.base(n) in ("say", "tell")
                for n in range(start, at)
            ):
                return None
            break
        if s.past(at, *DETERMINERS) and (found := noun_phrase(s, at)) and found[0].name != HEADLESS:
            relation = s.lexicon.prepositions.get(s.word(at - 1)) if parts else DIRECT
            parts.append(Part(relation or DIRECT, found[0]))
            at = found[1]
        else:
            at += 1
    if at - start < 2 or (s.pause(at) is Pause.STOP and at == len(s) and not start):
        return None
    return Clause(Mood.REMARK, tuple(parts)), at
