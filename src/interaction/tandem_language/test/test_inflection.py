import pytest

from tandem_language import past_tense, plural, singular, third_person
from tandem_language.inflection import base_form
from tandem_language.lexicon import lexicon


@pytest.mark.parametrize(
    ("lemma", "third", "past"),
    [
        ("put", "puts", "put"),
        ("pick up", "picks up", "picked up"),
        ("go", "goes", "went"),
        ("tidy up", "tidies up", "tidied up"),
        ("play", "plays", "played"),
        ("tap", "taps", "tapped"),
        ("cover", "covers", "covered"),
        ("unplug", "unplugs", "unplugged"),
        ("nudge", "nudges", "nudged"),
        ("smoosh", "smooshes", "smooshed"),
        ("Zorp", "Zorps", "Zorped"),
    ],
)
def test_verb_forms(lemma, third, past):
    assert (third_person(lemma), past_tense(lemma)) == (third, past)


@pytest.mark.parametrize(
    ("one", "many"),
    [
        ("coffee cup", "coffee cups"),
        ("cup of tea", "cups of tea"),
        ("glass", "glasses"),
        ("vase", "vases"),
        ("knife", "knives"),
        ("berry", "berries"),
        ("cookie", "cookies"),
        ("person", "people"),
        ("TV", "TVs"),
    ],
)
def test_noun_forms(one, many):
    assert (plural(one), plural(many), singular(many), singular(one)) == (many, many, one, one)


def test_every_form_of_a_verb_leads_back_to_it():
    invented = "zorp blick dax glim wug florb fleeb twizzle kradge fuzz krell zass blorg tave"
    for verb in sorted({*lexicon().verbs, *invented.split()} - {"be"}):
        assert (base_form(third_person(verb)), base_form(past_tense(verb))) == (verb, verb)


def test_a_taught_verb_settles_its_spelling():
    assert base_form("glomed") == "glome"
    assert base_form("glomed", {"glom"}) == "glom"
