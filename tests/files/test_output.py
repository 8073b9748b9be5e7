import errno
import json
import os
import re
from pathlib import Path

import pytest

from conformance.core.output import write_files
from gbas_ref.errors import InputError
from tests.support import ROOT

FIRST = {"a.csv": "1\n", "deep/b.csv": "1\n", "gone.csv": "1\n"}
SECOND = {"a.csv": "2\n", "deep/b.csv": "2\n", "new.csv": "2\n"}
RUN = ("run", "--class", "GAEC C", "--clause", "B-3.6.5.7", "--out", "out")


def everything(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def shown(folder):
    return {name: content.decode() for name, content in everything(folder).items() if not name.startswith(".")}


def fail_at(monkeypatch, method, call, error):
    real, calls = getattr(Path, method), iter(range(1, 1000))

    def failing(path, argument):
        if next(calls) != call:
            return real(path, argument)
        if method == "write_bytes":
            real(path, argument[:1])
        raise error

    monkeypatch.setattr(Path, method, failing)


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize(
    ("method", "call"), [*(("write_bytes", n) for n in range(1, 5)), *(("replace", n) for n in range(1, 8))]
)
def test_a_full_disk_or_an_interruption_at_any_step_leaves_the_earlier_set(tmp_path, monkeypatch, method, call, error):
    write_files(tmp_path, FIRST, "run")
    before = everything(tmp_path)
    fail_at(monkeypatch, method, call, error)
    with pytest.raises(InputError if isinstance(error, OSError) else KeyboardInterrupt):
        write_files(tmp_path, SECOND, "run")
    assert everything(tmp_path) == before
    write_files(tmp_path, SECOND, "run")
    assert shown(tmp_path) == SECOND


@pytest.mark.parametrize(
    ("name", "cause"), [("new.csv", "did not write it"), ("a.csv", "has been changed")], ids=["own", "edited"]
)
def test_a_file_of_the_users_is_never_replaced(tmp_path, name, cause):
    write_files(tmp_path, FIRST, "run")
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        write_files(tmp_path, SECOND, "run")
    assert shown(tmp_path) == FIRST | {name: "mine"}


def test_nor_is_another_commands(tmp_path):
    write_files(tmp_path, FIRST, "evaluate")
    with pytest.raises(InputError, match="did not write it"):
        write_files(tmp_path, SECOND, "analysis")


def test_only_what_is_still_as_written_is_tidied_away(tmp_path):
    write_files(tmp_path, FIRST | {"edited.csv": "1\n"}, "run")
    (tmp_path / "edited.csv").write_text("mine")
    (tmp_path / "gone.csv").write_bytes(b"1\r\n")
    write_files(tmp_path, {"a.csv": "3\n"}, "run", tidy=False)
    assert len(shown(tmp_path)) == 4
    write_files(tmp_path, SECOND, "run")
    assert shown(tmp_path) == SECOND | {"edited.csv": "mine"}


@pytest.mark.parametrize("manifest", ['["../mine", "\\u0000", 1]', '"m"', '{"files": []}', "[" * 5000])
def test_a_damaged_manifest_removes_nothing(tmp_path, manifest):
    (folder := tmp_path / "out").mkdir()
    for path in (tmp_path / "mine", folder / "m"):
        path.write_text("mine")
    (folder / ".gbas-run-files.json").write_text(manifest)
    write_files(folder, FIRST, "run")
    assert (shown(folder), (tmp_path / "mine").exists()) == (FIRST | {"m": "mine"}, True)


def test_a_named_file_is_written_through_its_link_and_a_pipe_is_left_alone(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "link").symlink_to("real")
    os.mkfifo(tmp_path / "pipe")
    write_files(tmp_path, {"link": "new"})
    with pytest.raises(InputError, match="not a regular file"):
        write_files(tmp_path, {"pipe": "new"})
    assert ((tmp_path / "real").read_text(), (tmp_path / "pipe").is_fifo()) == ("new", True)


def test_a_run_knows_its_reports_without_the_manifest_and_keeps_the_users(gbas):
    assert gbas(*RUN).status == 0
    Path("out/.gbas-run-files.json").unlink()
    for name in ("report.html", "junit.xml", "results.json", "GAEC-C.md"):
        Path("out", name).write_bytes(Path("out", name).read_bytes() + b"\n")
    assert gbas(*RUN).status == 0
    Path("out/results.json").write_text(json.dumps({"format": 1, "mine": True}))
    before = everything(Path("out"))
    finished = gbas(*RUN)
    assert (finished.status, "results.json" in finished.err, everything(Path("out"))) == (2, True, before)


def test_the_other_half_of_a_sigmf_pair_is_kept(gbas):
    modulate = ("modulate", ROOT / "examples/recording.csv", "--seconds", "0.07", "--out", "x.sigmf-meta")
    assert [gbas(*modulate).status, gbas(*modulate).status] == [0, 0]
    Path("x.sigmf-meta").write_text("{}")
    Path("x.sigmf-data").write_text("a real capture")
    assert (gbas(*modulate).status, Path("x.sigmf-data").read_text()) == (2, "a real capture")


def test_nothing_is_written_in_any_other_way():
    writing = r"\.write_(text|bytes)\(|\.tofile\(|\.unlink\(|rmtree|[^d]open\([^)]*\"[wax]b?\""
    sources = [path for package in ("conformance", "gbas_ref") for path in (ROOT / package).rglob("*.py")]
    found = {path.relative_to(ROOT).as_posix() for path in sources if re.search(writing, path.read_text("utf-8"))}
    unpacking_into_a_temporary_folder = {"gbas_ref/files/archives.py", "gbas_ref/iq/reading.py"}
    adding_a_log_where_there_is_none = "gbas_ref/replay/__main__.py"
    assert found == {"conformance/core/output.py", *unpacking_into_a_temporary_folder, adding_a_log_where_there_is_none}
