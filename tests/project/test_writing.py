from contextlib import nullcontext

import pytest

from calcdocs.project import writing


def test_without_locks_a_writer_that_was_taken_for_dead_fails_and_finishes_no_part(tmp_path, monkeypatch):
    def another_writer_starts(_):
        with writing.staging_in(tmp_path):
            pass

    monkeypatch.setattr(writing, "_locked", nullcontext)  # as on some network drives
    monkeypatch.setattr(writing.os, "fsync", another_writer_starts)
    with writing.staging_in(tmp_path) as staging, pytest.raises(FileNotFoundError):
        writing.write_files(staging, {"first": b"1", "folder/second": b"2"})
    assert list(tmp_path.iterdir()) == []
