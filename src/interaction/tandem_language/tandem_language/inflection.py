"""The forms of verbs and nouns, also of those that are in no list."""

import re
from collections.abc import Callable, Container

from tandem_language.lexicon import lexicon

_SIBILANT = re.compile(r"(s|x|z|ch|sh)$")
_CONSONANT_Y = re.compile(r"[^aeiou]y$")
_SHORT_SYLLABLE = re.compile(r"^(?:[^aeiou]|qu)*[aeiou][^aeiouwxy]$")
_DOUBLED = re.compile(r"([^aeioulsfz])\1$")
# English words do not end like this, so a silent e was dropped: nudg-ed, juggl-ed, squeez-ed.
_LOST_E = re.compile(r"(dg|[cuv]|[^z]z|[^s]s|[^aeioulrw]l|[^aeiou](at|ut|id|ud|ur|ok|ib))$")


def past_tense(lemma: str) -> str:
    """Such as "picked up" for "pick up"."""
    return _first_word(lemma, _past)


def third_person(lemma: str) -> str:
    """Such as "picks up" for "pick up"."""
    irregular = {"be": "is", "have": "has", "do": "does", "go": "goes", "undo": "undoes"}
    return _first_word(lemma, lambda verb: irregular.get(verb) or _with_s(verb))


def plural(noun: str) -> str:
    """Such as "cups of tea" for "cup of tea". A plural stays as it is."""

    def inflect(word: str) -> str:
        if _singular(word) != word:
            return word
        return lexicon().plurals.get(word) or _with_s(word)

    return _head_word(noun, inflect)


def singular(noun: str) -> str:
    return _head_word(noun, _singular)


def base_form(word: str, taught: Container[str] = ()) -> str:
    """A verb's base form. Known verbs settle the spelling, and otherwise English habits do."""
    words = lexicon()
    if word in taught or word in words.verbs:
        return word
    if word in words.bases:
        return words.bases[word]
    stems = _stems(word)
    known = (stem for verbs in (taught, words.verbs) for stem in stems if stem in verbs)
    return next(known, stems[0])


def _stems(word: str) -> list[str]:
    """What a verb form may have been made from, the likeliest first."""
    if len(word) > 4 and word.endswith(("ies", "ied")):
        return [word[:-3] + "y", word[:-1]]
    if found := re.fullmatch(r"(.*[aeiouy].*?)(ed|ing)", word):
        stem = found[1]
        if _DOUBLED.search(stem):
            return [stem[:-1], stem]
        if _SHORT_SYLLABLE.search(stem) or _LOST_E.search(stem):
            return [stem + "e", stem]
        undoubled = [stem[:-1]] if stem[-2:] == stem[-1] * 2 else []
        return [word if word.endswith("eed") else stem, stem, stem + "e", *undoubled]
    if word.endswith("es"):
        return [_singular(word), word[:-1], word[:-2]]
    return [_singular(word)]


def _past(verb: str) -> str:
    words = lexicon()
    if verb in words.pasts:
        return words.pasts[verb]
    if verb.endswith("e"):
        return verb + "d"
    if _CONSONANT_Y.search(verb):
        return verb[:-1] + "ied"
    if verb in words.doubling or _SHORT_SYLLABLE.search(verb):
        return verb + verb[-1] + "ed"
    return verb + "ed"


def _with_s(word: str) -> str:
    if _CONSONANT_Y.search(word):
        return word[:-1] + "ies"
    return word + ("es" if _SIBILANT.search(word) else "s")


def _singular(word: str) -> str:
    words = lexicon()
    if word in words.singulars:
        return words.singulars[word]
    if word in words.plurals or len(word) < 3 or not re.search(r"[^sui']s$|[^aeiou]is$", word):
        return word
    if len(word) > 4 and word.endswith("ies"):
        return word[:-3] + "y"
    if word.endswith("is") and word[:-1] not in ("kiwi", "taxi", "ski"):
        return word
    return word[:-2] if re.search(r"(ss|x|zz|ch|sh)es$", word) else word[:-1]


def _first_word(phrase: str, inflect: Callable[[str], str]) -> str:
    first, space, rest = phrase.strip().partition(" ")
    return _keeping_case(first, inflect) + space + rest


def _head_word(phrase: str, inflect: Callable[[str], str]) -> str:
    compound, of, rest = phrase.strip().partition(" of ")
    before, space, head = compound.rpartition(" ")
    return before + space + _keeping_case(head, inflect) + of + rest


def _keeping_case(word: str, inflect: Callable[[str], str]) -> str:
    if not word:
        return word
    changed = inflect(word.lower())
    pairs = zip(word, changed, strict=False)
    kept = next(
        (n for n, (a, b) in enumerate(pairs) if a.lower() != b), min(len(word), len(changed))
    )
    return word[:kept] + changed[kept:]
