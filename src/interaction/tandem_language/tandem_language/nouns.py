"""Noun phrases, up to and including their head: "the two red coffee cups", "Ann's question"."""

from dataclasses import replace

from tandem_core.meaning import LISTENER, SPEAKER
from tandem_language.inflection import singular
from tandem_language.lexicon import Kind
from tandem_language.phrases import HEADLESS, LONGEST_NAME, SIDE_QUALITIES, Phrase, pronoun
from tandem_language.sentence import Sentence

LONGEST_NUMBER = 6
DETERMINERS = ("definite", "indefinite", "universal")
_GENDERS = ("male", "female")
_OWNERS = {
    "my": SPEAKER,
    "our": SPEAKER,
    "your": LISTENER,
    "his": "him",
    "her": "him",
    "their": "him",
}


def noun_phrase(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    found = _simple(s, at)
    while found and s.word(found[1]) == "'s":
        owner, start = found[0], found[1] + 1
        owned = _nominal(s, start, determined=True)
        if not owned or (s.word(start).endswith("ing") and starts_object(s, start + 1)):
            break  # "the toy's on the left", "Larry's pushing the block"
        found = replace(owned[0], owner=owner, determined=True), owned[1]
    return found and _with_contents(s, *found)


def starts_object(s: Sentence, at: int) -> bool:
    """Whether something that is surely a verb's object starts here."""
    word = s.word(at)
    if s.pause(at) or word in ("there", "here", "i", "we", "he", "she", "they"):
        return False
    if word == "that":
        return not s.past(at + 1, "copula", "contact")
    tables = (s.lexicon.pronouns, s.lexicon.quantifiers, s.names.people)
    return bool(s.past(at, *DETERMINERS)) or any(s.find(terms, at) is not None for terms in tables)


def starts_command(s: Sentence, at: int) -> bool:
    """Whether a word that could go on with a noun phrase is rather the verb of a new clause."""
    word = s.word(at)
    if s.past(at, "retrying"):
        return True
    if not s.is_verb(word) or s.find(s.lexicon.prepositions, at) or _known_name(s, at):
        return False
    if starts_object(s, at + 1):
        return True
    if word not in s.lexicon.action_verbs:
        return False
    # A noun too: "the light switch on the wall", but "go to the hall switch off the light".
    after_room = s.lexicon.nouns.get(s.word(at - 1)) == Kind.ROOM
    particles = ("off", "up", "down", "out", *(("on", "to", "at") if after_room else ()))
    phrasal = s.word(at + 1) in particles and starts_object(s, at + 2)
    return word not in s.lexicon.nouns or phrasal or bool(s.past(at + 1, "counting"))


def _simple(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    words = s.lexicon
    if (known := _known_name(s, at)) and (known[1] > at + 1 or not s.past(at, *DETERMINERS)):
        return _nominal(s, at, determined=False)
    if quantifier := s.find(words.quantifiers, at):
        noun, end = quantifier
        kind = Kind.PERSON if noun == "person" else Kind.GENERIC
        if s.word(end) == "to" and s.is_verb(s.word(end + 1)) and s.pause(end + 2):
            end += 2  # "something to eat"
        every = ("all",) if s.word(at).startswith("every") else ()
        return Phrase(noun, kind, every, definite=False, determined=True, plural=bool(every)), end
    alone = s.find(words.pronouns, at)
    if found := _after_determiner(s, at, surely=not alone):
        bare = found[0].name == HEADLESS and not found[0].qualities
        if not (alone and bare):
            return found
    if alone:
        return pronoun(alone[0]), alone[1]
    if s.word(at) in ("some", "any", "another"):
        return Phrase(HEADLESS, Kind.GENERIC, definite=False), at + 1
    return _nominal(s, at, determined=False)


def _after_determiner(s: Sentence, at: int, *, surely: bool) -> tuple[Phrase, int] | None:
    """`surely` is false for "this" and "her", which are also pronouns."""
    number = s.find(s.lexicon.numbers, at)
    start = s.past(at, *DETERMINERS)
    if not start or s.pause(start) or (number and number[1] > start):
        return None
    if s.word(start) == s.word(at):  # a stutter
        start += 1
    found = _nominal(s, start, determined=surely or s.word(start) in s.lexicon.nouns)
    if not found:
        return None
    indefinite = (s.past(at, "indefinite") or 0) >= start
    phrase = replace(found[0], determined=True, definite=not indefinite)
    if s.past(at, "universal"):
        phrase = replace(phrase.having("all"), plural=True)
    if s.word(at) in _OWNERS:
        phrase = replace(phrase, owner=pronoun(_OWNERS[s.word(at)]))
    return phrase, found[1]


def _nominal(s: Sentence, start: int, *, determined: bool) -> tuple[Phrase, int] | None:
    """Numbers and qualities, then a noun. After a determiner, even "can" is one."""
    qualities: list[str] = []
    count = None
    at = start
    while (modifier := _modifier(s, at + (s.word(at) == "very"))) and not _is_head(
        s, at, modifier[1]
    ):
        value, at = modifier
        if isinstance(value, str):
            qualities.append(value)
            at += (
                s.word(at) == "and"
                and bool(s.find(s.lexicon.qualities, at + 1))
                and _goes_on(s, at + 2)
            )
        else:
            count = value
            at = (s.past(at + 1, "definite") if s.word(at) == "of" else None) or at
    modified = at > start
    forced = s.word(at) in s.lexicon.nouns if modified else determined
    head = None if modified and s.pause(at) else _head(s, at, forced)
    if not (head or modified):
        return None
    phrase, end = head or (Phrase(HEADLESS, Kind.GENERIC), at)
    phrase = replace(phrase, qualities=(), count=count).having(*qualities, *phrase.qualities)
    phrase = replace(phrase, plural=bool(head) and _is_plural(s, phrase))
    if phrase.name == f"{HEADLESS}s":
        phrase = replace(phrase, name=HEADLESS, kind=Kind.GENERIC)
    return replace(phrase, determined=modified, definite=determined or count is None), end


def _is_plural(s: Sentence, phrase: Phrase) -> bool:
    """A thing that is known only by a name such as "cornflakes" is one thing."""
    one = singular(phrase.name)
    if one == phrase.name or phrase.kind in (Kind.SIDE, Kind.ATTRIBUTE) or phrase.name[0].isupper():
        return False
    return not s.names.has(phrase.name) or s.names.has(one)


def _modifier(s: Sentence, at: int) -> tuple[str | int, int] | None:
    words, word = s.lexicon, s.word(at)
    if word.isdecimal() and len(word) <= LONGEST_NUMBER:
        return int(word), at + 1
    if word in words.classes["ordinal"] and s.word(at - 1) == "the" and _goes_on(s, at + 1):
        return word, at + 1
    if word == HEADLESS and not _goes_on(s, at + 1):
        return None
    if s.find(words.prepositions, at) and word not in words.qualities:
        return None
    if (attribute := s.find(words.attributes, at)) and attribute[1] > at + 1:
        return None
    if number := s.find(words.numbers, at):
        return number
    if quality := s.find(words.qualities, at) or s.find(words.bearings, at):
        return quality
    if (side := s.find(words.sides, at)) and side[0] in SIDE_QUALITIES:
        return SIDE_QUALITIES[side[0]], side[1]
    superlative = word.endswith("est") and s.word(at - 1) not in ("a", "an") and len(word) > 6
    return (word, at + 1) if superlative and s.is_strange(at) and _goes_on(s, at + 1) else None


def _is_head(s: Sentence, at: int, end: int) -> bool:
    """Whether what could be a modifier is the noun, as in "an orange" and "the red herring"."""
    known = _known_name(s, at)
    if known and known[1] > end:
        return True
    nouns = (known, s.find(s.lexicon.nouns, at), s.find(s.lexicon.sides, at))
    return any(noun and noun[1] >= end for noun in nouns) and not _goes_on(s, end)


def _goes_on(s: Sentence, at: int) -> bool:
    """Whether the word before this one is followed by more of its phrase."""
    words = s.lexicon
    if s.pause(at) or s.find(words.sides, at) or s.find(words.bearings, at):
        return False
    if _known_name(s, at) or _is_noun(s, at) or s.word(at) in (HEADLESS, "can"):
        return not s.past(at, "request")
    return bool(s.find(words.qualities, at)) and not s.find(words.prepositions, at)


def _head(s: Sentence, start: int, forced: bool) -> tuple[Phrase, int] | None:
    words, word = s.lexicon, s.word(start)
    known = _known_name(s, start)
    side = s.find(words.sides, start)
    compound = side and not s.pause(side[1]) and words.nouns.get(s.word(side[1])) == Kind.FURNITURE
    if side and not compound and not (known and known[1] > side[1]):
        return Phrase(side[0], Kind.SIDE), side[1]
    if not known and (attribute := s.find(words.attributes, start)):
        return Phrase(attribute[0], Kind.ATTRIBUTE), attribute[1]
    forced = forced and bool(word) and (word not in words.function_words or word in words.nouns)
    forced = forced or (word == "back" and s.word(start - 1) == "the" and _is_noun(s, start + 1))
    if not (known or forced or word == HEADLESS or _is_noun(s, start)):
        return None
    end = known[1] if known else start + 1
    while _joins_compound(s, end) and _kind(s, start, end) is not Kind.PERSON:
        end += 1
        if end - start > LONGEST_NAME:
            return known
    return known if known and known[1] == end else _new_noun(s, start, end)


def _new_noun(s: Sentence, start: int, end: int) -> tuple[Phrase, int]:
    """A noun that is not, as a whole, in the vocabulary."""
    strange = all(map(s.is_strange, range(start, end)))
    after = s.word(start - 1)
    bare = (
        after in s.lexicon.prepositions
        or after not in s.lexicon.known
        or s.is_verb(s.base(start - 1))
    )
    common = s.word(end - 1) in s.lexicon.nouns or s.word(end - 1) in s.names.nouns
    if (
        (strange or (end == start + 1 and not common))
        and start
        and bare
        and s.is_capitalised(start)
    ):
        return Phrase(s.typed(start, end), Kind.PERSON, familiar=False), end
    entry = s.lexicon.nouns.get(singular(s.word(end - 1)))
    gender = (entry,) if entry in _GENDERS else ()
    kind = _kind(s, start, end)
    return Phrase(s.spelt(start, end), kind, gender, familiar=not strange, listed=bool(entry)), end


def _joins_compound(s: Sentence, at: int) -> bool:
    words, word = s.lexicon, s.word(at)
    if (
        s.pause(at)
        or s.name(s.names.people, at)
        or s.address(at)
        or s.past(at, "opening", "particle")
    ):
        return False
    if word in words.qualities and s.word(0) in ("is", "are") and at + 1 == len(s):
        return False  # "is the apple light?"
    if word == "can":
        return not s.past(at, "request", "copula") and not s.is_verb(s.word(at + 1))
    if s.find(words.sides, at):  # "the top left drawer", but not "put the toy left"
        return s.word(at - 1) in words.classes["level"] and _goes_on(s, at + 1)
    if word in words.numbers or s.find(words.bearings, at):
        return False
    if word.isdecimal() or word == "weigh":
        return False
    if s.find(words.qualities, at) and word not in words.nouns:
        return False
    finite = s.is_inflected(at) and s.is_verb(s.base(at)) and starts_object(s, at + 1)
    return _is_noun(s, at) and not finite and not s.past(at, "copula")


def _is_noun(s: Sentence, at: int) -> bool:
    word = s.word(at)
    if not word or word in s.lexicon.function_words or starts_command(s, at):
        return False
    return not (s.past(at, "adverb", "request", "courtesy") or s.find(s.lexicon.prepositions, at))


def _kind(s: Sentence, start: int, end: int) -> Kind:
    """A compound is of the kind of its last words: a "coffee table" is furniture."""
    if s.words[start:end] in s.names.people.entries:
        return Kind.PERSON
    for first in range(start, end):
        noun = singular(" ".join(s.words[first:end]))
        if entry := s.lexicon.nouns.get(noun):
            return Kind.PERSON if entry in _GENDERS else Kind(entry)
        if noun in s.names.places and noun not in s.lexicon.sides:
            return Kind.FURNITURE
    return Kind.THING


def _known_name(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    """The longest name here that is in the vocabulary."""
    if s.word(at) not in s.names.words:
        return None
    tables = {
        Kind.PERSON: s.names.people,
        Kind.FURNITURE: s.names.places,
        Kind.THING: s.names.things,
    }
    found = [(*hit, kind) for kind, terms in tables.items() if (hit := s.name(terms, at))]
    if not found:
        return None
    name, end, kind = max(found, key=lambda match: match[1])
    # Knowledge may list "table" and "person" among its things.
    usual = _kind(s, at, end)
    if kind is not Kind.PERSON and usual in (Kind.ROOM, Kind.FURNITURE, Kind.PERSON):
        kind = usual
    elif s.lexicon.nouns.get(singular(s.word(at))) == Kind.GENERIC and end == at + 1:
        kind = Kind.GENERIC
    return Phrase(name, kind), end


def _with_contents(s: Sentence, phrase: Phrase, at: int) -> tuple[Phrase, int]:
    """A "glass of water" is one name."""
    joins = phrase.kind is Kind.THING and not phrase.pronoun and s.word(at) == "of"
    contents = _nominal(s, at + 1, determined=False) if joins else None
    if contents and not s.past(at + 1, *DETERMINERS):
        name = f"{phrase.name} of {contents[0].name}"
        if len(name.split()) <= LONGEST_NAME:
            return replace(phrase, name=name), contents[1]
    return phrase, at
