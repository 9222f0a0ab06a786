"""Arenas, the command line, and the figures on public data."""

import gzip
import io
import json
import sys

import pytest

from tandem_core.errors import BadInput
from tandem_core.files import read_json_lines
from tandem_core.meaning import Vocabulary
from tandem_language.arena import Arena, Category, Location, read_arena
from tandem_language.benchmark import agrees
from tandem_language.understand import understand, understood

MARKDOWN = {
    "names/names.md": "## Names\n| Names |\n| --- |\n| Zoë |\n",
    "maps/rooms.md": "## Rooms\n| Name |\n| --- |\n| sitting room |\n",
    "maps/places.md": "## Locations\n| Number | Name | Kept\n|-|-|-|\n| 1 | piano (p) | sweets |\n",
    "objects.md": "# Class sweets (sweet)\n\n| Name | Image |\n:-:|:-:\n| rock_candy | ![](a) |",
}
XML = {
    "names.xml": '<names><name>Zoë</name><name gender="Male">Zoë</name></names>',
    "locations.xml": '<rooms><room name="hall"><location name="piano" isPlacement="true"/>'
    "</room></rooms>",
    "objects.xml": '<c><category name="sweets" defaultLocation="piano"><object name="fudge"/>'
    "</category></c>",
}


def folder_of(path, files, encoding="utf-8"):
    for name, text in files.items():
        (path / name).parent.mkdir(exist_ok=True)
        (path / name).write_text(text, encoding)
    return path


@pytest.fixture
def run(monkeypatch, capsys):
    def lines(typed, **options):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed)))
        understand(**options)
        return capsys.readouterr().out.splitlines()

    return lines


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_markdown_arena(tmp_path, encoding):
    sweets = Category("sweets", "sweet", ("rock candy",), "piano")
    assert read_arena(folder_of(tmp_path, MARKDOWN, encoding)) == Arena(
        ("Zoë",), ("sitting room",), (Location("piano", placement=True),), (sweets,)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_xml_arena(tmp_path, encoding):
    sweets = Category("sweets", "", ("fudge",), "piano")
    assert read_arena(folder_of(tmp_path, XML, encoding)) == Arena(
        ("Zoë",), ("hall",), (Location("piano", "hall", placement=True),), (sweets,)
    )


def test_xml_may_declare_its_encoding(tmp_path):
    text = '<?xml version="1.0" encoding="gbk"?><names><name>李明</name></names>'
    assert read_arena(folder_of(tmp_path, {"names.xml": text}, "gbk")).people == ("李明",)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"names.xml": "<names>\n<name>Ann</names>"}, "names.xml: line 2, column 12: not XML"),
        ({"rooms.xml": "<rooms><room/></rooms>"}, "rooms.xml: a <room>: has no name"),
        ({"notes.md": "Nothing here."}, "holds no XML or Markdown list"),
    ],
)
def test_a_broken_arena_is_named(tmp_path, files, message):
    with pytest.raises(BadInput, match=message):
        read_arena(folder_of(tmp_path, files))


def test_json_has_one_line_for_each_line(run, tmp_path):
    typed = b"Give zoe the biggest sweet on the piano\r\n\r\nzorp the piano"
    first, empty, unknown = map(
        json.loads, run(typed, arena=folder_of(tmp_path, MARKDOWN), as_json=True)
    )
    assert first["acts"] == [
        {
            "action": "bring",
            "verb": "give",
            "lemma": "give",
            "object": {"name": "sweet", "qualities": ["largest"]},
            "person": {"name": "Zoë"},
            "source": {"name": "piano"},
        }
    ]
    assert (empty, unknown) == ({"text": "", "acts": []}, {"text": "zorp the piano", "acts": []})


@pytest.mark.parametrize(
    "saved",
    [str.encode, lambda text: text.encode("utf-16"), lambda text: gzip.compress(text.encode())],
)
def test_plain_output_from_input_in_any_form(run, saved):
    assert run(saved("put a red cup on the shelf\nhmm\n")) == [
        "bring(object: any cup [red], on: shelf)",
        "not understood",
    ]


def test_a_legacy_code_page_is_named(run):
    with pytest.raises(BadInput, match="standard input: line 2: byte 0xe9 is not UTF-8"):
        run("stop\nfind the café\n".encode("latin-1"))


@pytest.mark.parametrize(
    ("file", "arena", "least"), [("huric.jsonl", "", 0.9), ("gpsr_crowd.jsonl", "2018", 0.85)]
)
def test_commands_that_people_gave(public_data, file, arena, least):
    words = read_arena(public_data / "arenas" / arena).vocabulary() if arena else Vocabulary()
    rows = [row for _, row in read_json_lines(public_data / "commands" / file)]
    right = sum(agrees(row, understood(row["text"], words).acts) for row in rows)
    assert right >= least * len(rows)


def test_the_league_s_generator_is_understood(public_data):
    arena = read_arena(public_data / "arenas" / "2024")
    words = arena.vocabulary()
    for text in (public_data / "commands" / "gpsr_2024.txt").read_text().splitlines():
        acts = understood(text, words).acts
        assert acts, text
        places = {entity.name for act in acts for entity in (act.source, act.destination) if entity}
        assert places <= words.places, text
        assert all(
            any(place in name for name in places)
            for place in arena.rooms
            if f" the {place}" in text
        ), text
