import gzip
from pathlib import Path

import pytest

from tandem_core import files
from tandem_core.errors import BadInput

TEXT = "café: naïve\nsecond\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        gzip.compress(TEXT.encode("utf-16")),
        TEXT.encode() + b"\x1a",
    ],
)
def test_text_reads_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    assert files.read_text(tmp_path / "file") == TEXT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("ok\ncafé".encode("cp1252"), "line 2: byte 0xe9 is not UTF-8"),
        (gzip.compress(b"x" * 100)[:-9], "damaged gzip"),
        (gzip.compress(b"x" * 5000), "larger than the limit"),
    ],
)
def test_unreadable_text_is_refused_with_its_cause(tmp_path, data, message):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(BadInput, match=message):
        files.read_text(tmp_path / "file", limit=1000)


@pytest.mark.parametrize("head", ['<?xml version="1.0" encoding="cp1252"?>', "# coding: latin-1"])
def test_a_code_page_is_read_if_the_file_declares_it(head):
    assert files.decode(f"{head}\r\ncafé".encode("cp1252"), "file") == f"{head}\ncafé"


def test_a_line_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(files, "LONGEST_LINE", 10)
    lines = files.filled_lines(" a \n\n" + "b" * 11, "file")
    assert next(lines) == (1, "a")
    with pytest.raises(BadInput, match="line 3: is longer than the limit"):
        next(lines)


def test_a_missing_file_is_named_even_under_a_user_who_does_not_exist():
    with pytest.raises(BadInput, match="~nobody-at-all/x: cannot be read"):
        files.read_text(Path("~nobody-at-all/x"))


def test_json_lines_are_numbered_as_in_the_file(tmp_path):
    (tmp_path / "file").write_text('{"a": 1}\n\n[2]\n{oops}\n')
    lines = files.read_json_lines(tmp_path / "file")
    assert [next(lines), next(lines)] == [(1, {"a": 1}), (3, [2])]
    with pytest.raises(BadInput, match="line 4, column 2"):
        next(lines)
