"""Writing one file: under kills, on a full disk, and beside another writer."""

import errno
import functools
import os
import random
import resource
import stat

import pytest

from tandem_core import files, schema
from tandem_core.errors import BadInput
from tandem_core.site import Site


def exit_code(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


def test_200_kills_leave_the_last_acknowledged_text_or_the_next(
    tmp_path, monkeypatch, kill_while_saving
):
    monkeypatch.setattr(os, "fsync", lambda _: None)  # it guards against a power cut, not a kill
    rng, acknowledged = random.Random(1), 0

    def text(number):
        return f"{number}\n" * 20_000

    def write_for_ever(start, pipe):
        for number in range(start, start + 50_000):
            files.write_atomically(tmp_path / "kept", text(number))
            os.write(pipe, b".")

    for _ in range(200):
        saving = functools.partial(write_for_ever, acknowledged + 1)
        acknowledged += kill_while_saving(saving, rng.uniform(0, 0.001))
        assert (tmp_path / "kept").read_text() in (text(acknowledged), text(acknowledged + 1))
    files.write_atomically(tmp_path / "kept", "last")
    assert contents(tmp_path) == {"kept": "last"}


def test_a_write_that_the_kernel_cuts_short_leaves_the_old_file_and_nothing_else(
    tmp_path, in_child
):
    def on_a_full_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        with pytest.raises(BadInput, match="kept: cannot be written to: File too large"):
            files.write_atomically(tmp_path / "kept", "new" * 100)

    files.write_atomically(tmp_path / "kept", "old")
    assert exit_code(in_child(on_a_full_disk)) == 0
    assert contents(tmp_path) == {"kept": "old"}


def test_a_disk_that_turns_out_full_on_flushing_does_the_same(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    files.write_atomically(tmp_path / "kept", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(BadInput, match="kept: cannot be written to: No space"):
        files.write_atomically(tmp_path / "kept", "new")
    assert contents(tmp_path) == {"kept": "old"}


def test_two_processes_that_update_one_file_lose_nothing(tmp_path, monkeypatch, in_child):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    (file := tmp_path / "count").write_text("0")

    def count():
        for _ in range(200):
            files.update_atomically(file, lambda: str(int(file.read_text()) + 1))

    assert [*map(exit_code, [in_child(count), in_child(count)])] == [0, 0]
    assert contents(tmp_path) == {"count": "400"}


def test_a_link_stays_and_its_file_keeps_its_mode(tmp_path):
    files.write_atomically(tmp_path / "file", "old", mode=0o660)
    (tmp_path / "link").symlink_to("file")
    files.write_atomically(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "file").read_text() == "new"
    assert stat.S_IMODE((tmp_path / "file").stat().st_mode) == 0o660


def test_what_is_not_a_plain_file_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(BadInput, match="not a plain file"):
        files.write_atomically(tmp_path / "pipe", "text")
    assert (tmp_path / "pipe").is_fifo()


def test_a_file_of_a_later_format_is_not_overwritten(tmp_path):
    (tmp_path / "site").write_text("format: 2\nfloors: []")
    with pytest.raises(BadInput, match="has format 2"):
        schema.save(Site(), tmp_path / "site")
    assert contents(tmp_path) == {"site": "format: 2\nfloors: []"}
