"""How far a prepositional phrase, or words to pass on, reach in a sentence."""

from tandem_language.lexicon import Kind
from tandem_language.nouns import noun_phrase, starts_command, starts_object
from tandem_language.phrases import Phrase
from tandem_language.sentence import Sentence
from tandem_language.tokens import Pause


def prepositional(s: Sentence, at: int) -> tuple[str, Phrase, int] | None:
    """A preposition's relation, its noun phrase, and where that ends."""
    preposition = s.find(s.lexicon.prepositions, at)
    if not preposition or s.pause(preposition[1]) is Pause.STOP or s.find(s.lexicon.pronouns, at):
        return None
    relation, middle = preposition
    if relation == "to" and s.is_verb(s.word(middle)) and starts_object(s, middle + 1):
        return None
    found = noun_phrase(
        s, s.skip(middle, "adverb", "concerning") if relation == "next_to" else middle
    )
    if not found:
        return None
    phrase, end = found
    if relation == "except" and (phrase.pronoun or s.past(end, "copula")):  # "but it is red"
        return None
    # Where the sides are places, "the left of the table" is on the table, not beside it.
    side = next(filter(None, map(s.lexicon.sides.get, s.words[at:middle])), "")
    if side in s.names.places and phrase.name == "table":
        return "on", Phrase(side, Kind.SIDE), end
    if phrase.kind is Kind.SIDE and s.words[end : end + 3] == ("of", "the", "table"):
        end += 3
    return relation, phrase, end


def quotation_end(s: Sentence, start: int) -> int:
    """Words to pass on run to the end of the clause, or to the person that they are for."""
    for at in range(start + 1, len(s)):
        word = s.word(at)
        listener = noun_phrase(s, at + 1) if word in ("to", "for") else None
        if s.pause(at) or word == "please" or (listener and listener[0].kind is Kind.PERSON):
            return at
        if word in ("and", "then", "so") and starts_command(s, s.skip(at, "opening", "request")):
            return at
        if word in ("he", "she") and at > start + 2:
            return at
    return len(s)
