"""YAML and XML that grow as they are read. Each input would be harmless without its guard."""

import pytest

from tandem_core import xml_text
from tandem_core.errors import BadInput
from tandem_core.xml_text import parse_xml
from tandem_core.yaml_text import parse_yaml


def aliases(first, levels, each):
    rest = (f"a{n + 1}: &a{n + 1} [{f'*a{n},' * each}]\n" for n in range(levels))
    return f"a0: &a0 {first}\n{''.join(rest)}"


def entities(levels):
    return [f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(levels)]


def xml(declarations, body):
    return f"<!DOCTYPE a [{''.join(declarations)}]><a>{body}</a>"


HA = '<!ENTITY e0 "ha">'


def test_aliases_and_entities_in_ordinary_use_are_read():
    assert parse_yaml("a: &a {x: 1}\nb: {<<: *a, y: 2}")["b"] == {"x": 1, "y": 2}
    assert parse_xml(xml([HA, *entities(1)], "&e1;&amp;"), "file").text == "ha" * 10 + "&"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (aliases("[x]", 6, 9), "200000 values long"),
        (aliases("x" * 5000, 3, 10), "expands to more than the limit of 4 MB"),
        (aliases("[x]", 50, 1), "40 levels deep"),
        ("[" * 50 + "]" * 50, "40 levels deep"),
    ],
    ids=["many values", "long text", "deep by aliases", "deep"],
)
def test_yaml_past_a_limit_is_refused(text, cause):
    with pytest.raises(BadInput, match=f"file: line .*{cause}"):
        parse_yaml(text, "file")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (xml([HA, *entities(5)], "&e5;"), "entities expand"),
        (xml([HA, *entities(3)], "&e3;" * 100), "entities expand"),
        (xml([*reversed(entities(3)), HA], "&e3;"), "e3 is not plain text"),
        (xml([HA, '<!ENTITY e1 "&#38;e0;">'], "&e1;"), "e1 is not plain text"),
        (xml(['<!ENTITY e SYSTEM "other.txt">'], "&e;"), "e is not plain text"),
        (xml(['<!ENTITY % e "x">'], ""), "e is not plain text"),
        (xml(['<!ATTLIST b c CDATA "' + "x" * 2000 + '">'], "<b/>" * 100), "attributes expand"),
        ("<a>" * 201 + "</a>" * 201, "nested more than 200 deep"),
        ('<?xml version="1.0"\n?>\n<a>\n<b></a>', "line 4, column 6: not XML: mismatched tag"),
    ],
    ids=range(9),
)
def test_xml_past_a_limit_is_refused(text, cause, monkeypatch):
    monkeypatch.setattr(xml_text, "LARGEST_EXPANSION", 100_000)
    with pytest.raises(BadInput, match=f"file: .*{cause}"):
        parse_xml(text, "file")
