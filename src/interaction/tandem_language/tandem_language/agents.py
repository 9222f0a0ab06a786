"""Who acts: a name, whether or not it is known, a pronoun, "the robot", "the other person"."""

from tandem_core.meaning import LISTENER
from tandem_language.lexicon import Kind
from tandem_language.nouns import noun_phrase, starts_object
from tandem_language.phrases import Phrase, pronoun
from tandem_language.sentence import Sentence

LONGEST_FULL_NAME = 3


def agent(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    word = s.word(at)
    if known := s.name(s.names.people, at):
        return Phrase(known[0], Kind.PERSON), known[1]
    if s.words[at : at + 2] == ("the", "robot"):
        return pronoun(LISTENER), at + 2
    if end := s.address(at):
        # "Robot takes the box" says who does it, and "robot take the box" only calls the robot.
        return (pronoun(LISTENER), end) if s.is_inflected(end) else None
    if word in ("i", "me", "you", "he", "she"):
        return pronoun(s.lexicon.pronouns.get(word) or word), at + 1
    found = None if s.is_strange(at) else noun_phrase(s, at)
    if found and found[0].kind is Kind.PERSON and not found[0].pronoun:
        return found
    if not is_name(s, at):
        return None
    end = at + 1
    while end < at + LONGEST_FULL_NAME and _is_surname(s, end):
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
    if word in s.lexicon.function_words or s.past(at, "opening", "request", "asking"):
        return False
    # Mark, Pat and Rose are verbs too, and only what follows can tell.
    verb = s.skip(at + 1, "auxiliary", "adverb")
    tensed = s.is_inflected(verb) and not s.word(verb).endswith("ing")
    finite = tensed or s.word(verb) == "put" or verb > at + 1
    after = s.past(verb + 1, "particle") or verb + 1
    if finite and (starts_object(s, after) or s.name(s.names.things, after)):
        certain = s.is_verb(s.base(verb))
        return not s.name(s.names.things, at) and (certain or word not in s.lexicon.action_verbs)
    if s.word(at + 1) in ("goes", "is", "plays") and word not in s.lexicon.nouns:
        return s.is_capitalised(at) and s.is_verb(s.base(at))
    return at > 0 and s.is_capitalised(at) and not s.pause(at)


def _is_surname(s: Sentence, at: int) -> bool:
    if s.pause(at) or starts_object(s, at + 1):
        return False
    return s.is_capitalised(at) and is_name(s, at)
