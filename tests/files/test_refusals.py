"""What is ambiguous or past a limit gets a message, and docs/files.md says so truly."""

import bz2
import gzip
import importlib
import json
import re
from pathlib import Path

import pytest

from conformance.catalogue.records import standard_order
from conformance.core.schemas import Schema
from conformance.core.yaml_file import parse_yaml
from conformance.subjects.evidence.writing import claim, evidence_text
from conformance.subjects.trial_logs import message_log, power_log, receiver_log
from conformance.suite.station_trials import recorded
from gbas_ref.analysis.evaluation import truth
from gbas_ref.errors import InputError
from gbas_ref.files.tables import parse_number, read_table
from gbas_ref.files.text import decode_text
from gbas_ref.gnss.observations import read_observations
from gbas_ref.iq.sigmf import read_sigmf
from gbas_ref.recordings.reading import read_bursts
from tests.support import ROOT

LIMITS = {
    "YAML": ("conformance.core.yaml_file", "MAX_YAML_BYTES", "MAX_DEPTH", "MAX_VALUES"),
    "Evidence": ("conformance.subjects.evidence.claims", "MAX_CLAIMS"),
    "Amendments": ("conformance.catalogue.loading", "MAX_AMENDMENTS"),
    "Recordings, tables and trajectories": ("gbas_ref.files.lines", "MAX_LINE_CHARACTERS"),
    "Any CSV": ("gbas_ref.files.tables", "MAX_LINES_ABOVE_HEADER", "MAX_COLUMNS", "MAX_LINES_IN_ROW"),
    "Workbooks": ("gbas_ref.files.workbooks", "MAX_WORKBOOK_BYTES", "MAX_SHEETS", "MAX_SHEET_ROWS"),
    "Hex dumps": ("gbas_ref.files.hex_dumps", "MAX_REPEATED_OCTETS"),
    "A burst in a recording": ("gbas_ref.recordings.cells", "MAX_DATA_CHARACTERS"),
    "Tables of evidence": ("conformance.subjects.evidence.data", "MAX_ROWS"),
    "Trajectories": ("gbas_ref.analysis.evaluation.truth", "MAX_LINES"),
    "Compressed files": ("gbas_ref.files.compression", "MAX_EXPANSION", "UNCHECKED_BYTES"),
    "RINEX": ("gbas_ref.gnss.rinex_file", "MAX_RINEX_BYTES", "MAX_LINE_CHARACTERS", "MAX_HEADER_LINES"),
    "RINEX observations": ("gbas_ref.gnss.observations", "MAX_EPOCHS"),
    "RINEX navigation data": ("gbas_ref.gnss.navigation", "MAX_EPHEMERIDES"),
    "Almanacs": ("gbas_ref.analysis.almanacs", "MAX_ALMANAC_BYTES"),
    "Results, `trial.json`, SigMF metadata and other text": ("gbas_ref.files.text", "MAX_TEXT_FILE_BYTES"),
    "SigMF metadata": ("gbas_ref.iq.sigmf", "MAX_CAPTURES"),
    "WAV": ("gbas_ref.iq.wav", "MAX_CHUNKS"),
    "Archives of I/Q": ("gbas_ref.files.archives", "MAX_MEMBERS"),
    "`gbas decode`": ("conformance.cli.commands.decode", "MAX_LINES"),
    "Answers": ("conformance.subjects.answers", "MAX_ANSWERS_BYTES"),
    "An adapter's reply": ("conformance.subjects.process", "MAX_REPLY_BYTES"),
}
UNITS = {"": 1, "MiB": 2**20, "GiB": 2**30}


def test_the_page_gives_the_limits_that_the_code_has():
    table = (ROOT / "docs/files.md").read_text(encoding="utf-8").partition("## Limits")[2].partition("\n## ")[0]
    stated = {
        name: [int(n.replace(",", "")) * UNITS[unit] for n, unit in re.findall(r"(\d[\d,]*) ?([MG]iB|)", text)]
        for name, text in re.findall(r"^\| (.+) \| (.*\d.*) \|$", table, re.MULTILINE)
    }
    fleet = json.loads((ROOT / "conformance/gating/fleet.schema.json").read_text(encoding="utf-8"))
    assert stated.pop("A fleet") == [fleet["properties"]["equipment"]["maxItems"]]
    logs = [receiver_log.MAX_ROWS, recorded.MAX_BURSTS, message_log.MAX_BLOCKS, power_log.MAX_READINGS]
    assert stated.pop("A [trial's](trials.md) logs") == list(dict.fromkeys(logs))
    assert stated == {
        name: [getattr(importlib.import_module(module), constant) for constant in constants]
        for name, (module, *constants) in LIMITS.items()
    }


def saved(folder, content, name="file"):
    (path := folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("a: Zürich\n".encode() + b"b: caf\xe9 x\n", "f:2: the byte E9 is not UTF-8"),
        (b"\xef\xbb\xbfa: 1\nb: \xff\n", "f:2: the byte FF is not UTF-8"),
        ("a: 1\nb: Москва\n".encode("cp1251"), "f:2: the text is in an unknown code page"),
    ],
)
def test_text_is_never_garbled(content, complaint):
    with pytest.raises(InputError, match=complaint):
        decode_text(content, "f")


@pytest.mark.parametrize(
    "content", ["a: café".encode("cp1252"), "# Москва\n".encode("cp1251") + "a: café".encode()], ids=["last", "comment"]
)
def test_but_a_comment_may_be_in_any_code_page(content):
    assert decode_text(content, "f").endswith("a: café")


def test_a_stray_byte_in_a_table_spoils_only_itself(tmp_path):
    path = saved(tmp_path, "a,b\nZürich,".encode() + b"\xe9\n")
    assert [row.cells for row in read_table(path, ["a"])] == [["Zürich", "\ufffd"]]


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "#NV", "#NAME?", "#WERT!", "#¡VALOR!", "#####", "#7"])
def test_a_row_is_not_mistaken_for_a_comment(tmp_path, cell):
    path = saved(tmp_path, f"a,b\n# one, two\n#0.5,2\n#####\n#NB! x\n1,2\n{cell},2\n")
    with pytest.raises(InputError, match=r"file:7: .*(is not a number|a row or a comment)"):
        [row.number("a") for row in read_table(path, ["a", "b"])]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("a:\n\tb: 1", "line 2 is indented with a tab"),
        ("a:\xa01\nb: 2", "line 1 has a no-break space"),
        (f"a: &a {'[' * 30}{']' * 30}\nb: {'[' * 30}*a{']' * 30}", ":2: nested deeper than the limit"),
        (f"a: &a {'x' * 10**5}\nb: [{'*a,' * 1000}]", ":2: expands to more than the limit"),
    ],
    ids=["tab", "no-break-space", "depth-through-aliases", "text-through-aliases"],
)
def test_yaml(text, complaint):
    with pytest.raises(InputError, match=complaint):
        parse_yaml(text, Path("f"))


def unix_compress(content):
    return pytest.importorskip("ncompress").compress(content)


@pytest.mark.parametrize(
    ("compress", "read"),
    [
        (gzip.compress, lambda path: list(read_bursts(path, lambda _: None))),
        *((compress, read_observations) for compress in (gzip.compress, bz2.compress, unix_compress)),
    ],
    ids=["recording", "rinex-gzip", "rinex-bzip2", "rinex-Z"],
)
def test_a_small_file_cannot_expand_without_end(tmp_path, compress, read):
    with pytest.raises(InputError, match="expands to more than the limit"):
        read(saved(tmp_path, compress((b" " * 999 + b"\n") * 3000 if compress is not unix_compress else b"\n" * 2**22)))


def test_a_long_row_or_number_is_refused_without_a_search(tmp_path):
    with pytest.raises(InputError, match="limit of 16384 columns"):
        list(read_table(saved(tmp_path, ",".join(map(str, range(100_000)))), ["a"]))
    with pytest.raises(InputError, match="is not a number"):
        parse_number("1" * 200_000 + "x")


def test_too_many_lines(tmp_path, monkeypatch, gbas):
    assert "limit of 100000 lines" in gbas("decode", saved(tmp_path, "AA\n" * 100_001)).err
    monkeypatch.setattr(truth, "MAX_LINES", 3)
    with pytest.raises(InputError, match="limit of 3 lines"):
        truth.read_truth(str(saved(tmp_path, "x,y,z\n\n\n6378137,0,0\n")))


def test_a_sample_rate_next_to_nothing(tmp_path):
    meta = {"global": {"core:datatype": "cu8", "core:sample_rate": 1e-300}}
    saved(tmp_path, "00", "a.sigmf-data")
    with pytest.raises(InputError, match="core:sample_rate"):
        read_sigmf(saved(tmp_path, json.dumps(meta), "a.sigmf-meta"))


def test_a_clause_with_an_endless_number_still_has_its_place():
    assert standard_order("B-3." + "9" * 5000) > standard_order("B-3.6")


def test_evidence_can_name_a_file_whose_name_is_no_text():
    text = evidence_text([claim("B-3.6.1", document="M\udcfcller.yaml")], name="x")
    assert parse_yaml(text, Path("f")).data["claims"][0]["document"] == r"M\udcfcller.yaml"


def test_a_quoted_format_number_is_named_as_that():
    assert Schema({"properties": {"format": {"const": 1}}}).violation({"format": "1"}) == (
        ["format"],
        "format: write 1 without quotes",
    )
