"""The kinds of clause. Each function reads one from a position, and says where it ends."""

from dataclasses import replace

from tandem_core.meaning import SPEAKER
from tandem_language.agents import agent
from tandem_language.lexicon import Kind, Sense
from tandem_language.nouns import DETERMINERS, noun_phrase, starts_command
from tandem_language.parts import DIRECT, SPATIAL, Mode, Part, Tail
from tandem_language.phrases import HEADLESS, Phrase, pronoun
from tandem_language.predicates import Clause, Found, Mood, predicate
from tandem_language.sentence import Sentence
from tandem_language.spans import quotation_end

WEIGHTS = ("heavy", "light")


def command(s: Sentence, at: int) -> Found:
    gerund = s.word(at).endswith("ing") and at in (s.past(n, "aspect") for n in range(at))
    if s.is_inflected(at) and not gerund:
        return None
    return predicate(s, at, Clause(Mood.COMMAND))


def event(s: Sentence, at: int) -> Found:
    """Someone does something, in any tense."""
    found = agent(s, at)
    if not found or s.pause(found[1]):
        return None
    subject, end = found
    verb = s.skip(end + (s.word(end) == "'s"), "auxiliary", "adverb")
    word = s.word(verb)
    passive = s.past(verb - 1, "copula") == verb and not word.endswith("ing")
    posed = verb > end and s.find(s.lexicon.bearings, verb)
    if passive or posed or s.past(verb, "reporting"):
        return None
    # In "Zorp box left", only the first word can be the verb.
    bare = verb == end and not s.is_inflected(verb)
    if bare and not (
        subject.pronoun or s.names.has_person(subject.name) or starts_command(s, verb)
    ):
        return None
    return predicate(s, verb, Clause(Mood.EVENT, subject=subject))


def question(s: Sentence, at: int) -> Found:
    if end := s.past(at, "curious"):
        return question(s, end)
    if not s.past(at, "enquiring") and s.word(at) not in ("is", "are", "where"):
        return None
    exists = s.word(at) in ("is", "are") and s.word(at + 1) == "there"
    tail = Tail(s, at, Mode.QUESTION, asked=["where"] if exists else [], opening=at).read()
    if tail.at == at:
        return None
    return Clause(Mood.QUESTION, tuple(tail.parts), asked=tuple(tail.asked)), tail.at


def existence(s: Sentence, at: int) -> Found:
    """As in "there is a cup on the table", and the end of "on the table is a cup"."""
    end = s.past(at, "existing") or s.past(at + (s.word(at) == "there"), "copula")
    parts = (tail := Tail(s, end).read()).parts if end else []
    if not parts or parts[0].relation != DIRECT:
        return None
    clause = Clause(Mood.STATEMENT, tuple(parts[1:]), parts[0].phrase)
    last = parts[-1].phrase.name.rpartition(" ")[2]
    if not s.pause(tail.at) and (s.word(tail.at).endswith("ing") or last.endswith("ing")):
        stop = quotation_end(s, tail.at)  # "two sofas facing each other"
        return replace(clause, quotation=s.typed(tail.at, stop)), stop
    return clause, tail.at


def statement(s: Sentence, at: int) -> Found:
    """Where something is, or what it is like. Of anything else, a robot can make no use."""
    found = None if starts_command(s, at) else noun_phrase(s, at)
    if not found:
        return None
    before = Tail(s, found[1], parts=[Part(DIRECT, found[0])]).read()
    if any(part.relation == DIRECT for part in before.parts[1:]):
        return None
    if s.word(before.at) in ("has", "contains") and found[0].is_place:
        stop = quotation_end(s, before.at)
        return Clause(Mood.STATEMENT, subject=found[0], quotation=s.typed(before.at, stop)), stop
    if s.word(before.at) == "has":
        return having_a_question(s, before.at, before.parts)
    end = before.at + 1 if s.word(before.at) == "'s" else s.past(before.at, "copula")
    if not end:
        return None
    return _weight(s, end, before.parts) or _predicated(s, end, found[0], before)


def _weight(s: Sentence, at: int, about: list[Part]) -> Found:
    """The end of "the ball is (not) light", where "light" is no noun."""
    negated = s.word(at) == "not"
    at = s.skip(at + negated, "adverb")
    if s.word(at) not in WEIGHTS or not s.pause(at + 1) or len(about) > 1:
        return None
    return Clause(
        Mood.STATEMENT, (), about[0].phrase, quotation=s.word(at), negated=negated
    ), at + 1


def _predicated(s: Sentence, end: int, head: Phrase, before: Tail) -> Found:
    tail = Tail(s, end, parts=list(before.parts)).read()
    placed = any(part.relation in (*SPATIAL, "to") for part in tail.parts[len(before.parts) :][:1])
    if head.kind is Kind.ROOM and not (placed or head.pronoun):  # "the hall is very bright"
        stop = quotation_end(s, end)
        return Clause(Mood.STATEMENT, subject=head, quotation=s.typed(end, stop)), stop
    subject, said = tail.parts[0].phrase, tail.parts[len(before.parts) :]
    if subject.name == "it" and subject.qualities and said and said[0].phrase.name == "here":
        return None  # "it is hot in here"
    clause = Clause(Mood.STATEMENT, tuple(tail.parts[1:]), subject)
    if said:
        return (clause, tail.at) if placed else None
    news = subject.qualities[len(before.parts[0].phrase.qualities) :]
    if news and subject.kind is not Kind.PERSON:
        clause = replace(clause, subject=before.parts[0].phrase, quotation=" ".join(news))
    return (clause, tail.at) if news else None


def presentation(s: Sentence, at: int) -> Found:
    """As in "this is a bright room with two beds". All of the description is kept as words."""
    start = s.past(at, "presenting")
    if not start or not s.past(start, *DETERMINERS):
        return None
    stop = s.stop_after(at)
    end = next(
        (n for n in range(start, stop) if s.word(n) in ("where", "there") or s.past(n, "request")),
        stop,
    )
    detail = next((n for n in range(start, end) if s.find(s.lexicon.prepositions, n)), end)
    phrases = (noun_phrase(s, n) for n in range(start, detail))
    shown = next((found[0] for found in phrases if found and found[1] == detail), None)
    if not shown or not (shown.is_place or s.word(detail) == "with"):
        return None
    return Clause(Mood.STATEMENT, subject=shown, quotation=s.typed(start, end)), end


def having_a_question(s: Sentence, at: int, about: list[Part]) -> Found:
    """To say that someone has a question is to ask for it to be answered."""
    if s.word(at) != "has":
        return None
    tail = Tail(s, at + 1, parts=list(about)).read()
    if not any(part.phrase.kind is Kind.SPEECH for part in tail.parts):
        return None
    return Clause(Mood.WISH, tuple(tail.parts), senses=(Sense("answer"),)), tail.at


def wish(s: Sentence, at: int) -> Found:
    end = s.past(at, "wish")
    parts = (tail := Tail(s, end).read()).parts if end else []
    if not parts or parts[0].relation != DIRECT or not parts[0].phrase.is_thing:
        return None
    wanted = parts[0].phrase
    at_hand = (
        wanted.listed or s.names.has_thing(wanted.name) or any(p.phrase.is_place for p in parts)
    )
    own = bool(wanted.owner and wanted.owner.is_speaker) and s.word(tail.at) in ("it", "they")
    if not (at_hand or own or wanted.name.rpartition(" ")[2] in s.lexicon.classes["loose"]):
        return None
    senses = (Sense("pour", tests=("loose",)), Sense("bring"))
    return Clause(Mood.WISH, (Part(DIRECT, pronoun(SPEAKER)), *parts), senses=senses), tail.at


def remark(s: Sentence, start: int, *, afterthought: bool) -> Found:
    """What people say round a command. It counts only for the things that it mentions."""
    if not (s.past(start, "remarking") or (s.is_strange(start) and s.past(start + 1, "copula"))):
        return None
    parts: list[Part] = []
    at = start + 1
    while not s.pause(at) and not s.past(at, "request"):
        if _is_imperative(s, at):
            # In "I never said take the toy" and "I saw Ann take the toy", the verb is no command.
            hedges = ("negation", "condition", "reporting", "witnessing")
            if any(s.past(n, *hedges) for n in range(start, at)):
                return None
            break
        found = noun_phrase(s, at) if s.past(at, *DETERMINERS) else None
        if found and found[0].name != HEADLESS and not found[0].pronoun:
            relation = s.lexicon.prepositions.get(s.word(at - 1)) if parts else None
            parts.append(Part(relation or DIRECT, found[0]))
        at = found[1] if found else at + 1
    span = range(start, at)
    # "Grasp the toy, I mean the box": what follows a command may take it back.
    if afterthought and any(s.past(n, "negation", "condition", "retracting") for n in span):
        return None
    has_verb = any(s.is_verb(s.base(n)) or s.past(n, "auxiliary") for n in span)
    return (Clause(Mood.REMARK, tuple(parts)), at) if has_verb else None


def _is_imperative(s: Sentence, at: int) -> bool:
    governed = s.word(at - 1) in ("to", "i", "we", "you", "they", "not", "would", "could", "and")
    if governed or s.past(at - 1, "auxiliary", "adverb", *DETERMINERS):
        return False
    return s.word(at) in s.lexicon.action_verbs and starts_command(s, at)
