import random

import pytest

from tandem_core.meaning import Talk, Vocabulary
from tandem_language import parse
from tandem_speech.grammar import NAME, Context, Grammar, Kind, Word, wordings, written
from tandem_speech.table_top import TABLE_TOP

FILLERS = {Kind.ANY: "juggled", Kind.ANY_NAME: "Priya"}


def hears(context, sentence):
    automaton, states = Grammar(context).automaton, {0}
    for text in sentence.split():
        states = {to for at in states for word, to in automaton.arcs[at] if word.text == text}
    return bool(states & automaton.ends)


def test_every_act_of_talk_has_a_wording():
    assert set(wordings().sentences) == {*Talk, "command", "narration"}


@pytest.mark.parametrize("action", wordings().sentences)
def test_what_can_be_heard_is_understood_as_it_was_meant(action):
    grammar, rng = Grammar(TABLE_TOP), random.Random(0)
    wrong = {}
    for _ in range(200 if action in ("command", "narration") else 25):
        words = grammar.sample(rng, action)
        text = written(Word(FILLERS.get(word.kind, word.text), word.kind) for word in words)
        acts = parse(text, TABLE_TOP.vocabulary).acts
        if action in set(Talk):
            right = [act.action for act in acts] == [action]
        else:
            right = bool(acts) and all(act.action not in set(Talk) for act in acts)
            right = right and (action == "command" or acts[0].agent is not None)
        if not right:
            wrong[text] = [str(act.action) for act in acts]
    assert wrong == {}


@pytest.mark.parametrize(
    "sentence",
    [
        "Larry covered the toy with the box",
        "John put the coffee cup",
        "release toy on left",
        "Robert releases the box on middle",
        "could you show me a cup",
        "let's do hide and seek",
    ],
)
def test_usual_sentences_are_in_the_grammar(sentence):
    assert hears(TABLE_TOP, sentence)


def test_the_grammar_follows_what_is_known_and_expected():
    known = Context(Vocabulary(things=frozenset({"<a> | (b*"}), verbs=frozenset({"stash"})))
    assert hears(known, "I stashed the red ball")
    assert not hears(Context(), "I stashed the red ball")
    assert hears(Context(suggestions=("Fold the towel.",)), "Fold the towel")
    assert hears(Context(expects=NAME), "a teddy bear")
    assert not hears(Context(), "a teddy bear")
    texts = {word.text for arcs in Grammar(known).automaton.arcs for word, _ in arcs}
    assert {"<a> |", "(b*"} <= texts


def test_spelt_letters_become_a_name():
    letters = [Word(text, Kind.LETTER) for text in ("zulu", "o.", "romeo", "p.")]
    assert written([Word("it's"), Word("called"), Word("spelled"), *letters]) == "it's called zorp"
