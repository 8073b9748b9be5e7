"""Small undamaged files of each format, made from the examples."""

import bz2
import contextlib
import gzip
import io
import json
import lzma
import re
import runpy
import shutil
import tarfile
import textwrap
import zipfile
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl

from conformance.cli.main import main as gbas
from conformance.core.yaml_file import load_yaml
from conformance.running.execution import run_suite
from conformance.running.options import parse_run_options
from conformance.subjects.answers import request_id
from conformance.subjects.evidence.data import KINDS
from gbas_ref.replay.__main__ import main as replay
from gbas_ref.vdb.bit_strings import to_annex_hex
from gbas_ref.vdb.blocks import decode_message, split_blocks
from gbas_ref.vdb.bursts import encode_burst
from gbas_ref.vdb.json_form import message_to_json

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
TIMES = (
    "2016-12-31T23:59:60.25Z",
    "14 Mar 2026 1:02:03 pm +01:00",
    "20260314T010203",
    "1773450123.5",
    "14.3.2026 1:02",
)
TABLES = ('Title\n\nA,B,note\n1,2e3,"two\nlines"\n# x\n-1,"1,5",\n', "a;b\r\n1.234,5;2\r\n", "a\tb\n1 000\t2\n")
RADIO_NAMES = (
    "gqrx_20260314_120000_113000000_2400000_fc.raw",
    "HDSDR_20260314_120000Z_113000kHz_RF.wav",
    "baseband_113000000Hz_12-00-00_14-03-2026.wav",
    "rec_2026-03-14T12_00_00_125_2.4Msps.cu8",
)
REQUEST = ("channel_number", {"frequency_mhz": 108.025, "selector": 1})

Seeds = list[tuple[str, bytes]]

_ROWS = [line.split(",") for line in (EXAMPLES / "recording.csv").read_text().splitlines()[1:]]


def prepare(folder: Path) -> None:
    shutil.copytree(EXAMPLES / "evidence", folder, dirs_exist_ok=True)
    shutil.copy(EXAMPLES / "studies/fictional.alm", folder)
    runpy.run_path(str(EXAMPLES / "simulate_site.py"))["write_site"](folder, 0.2, 30)


def examples(*patterns: str) -> Seeds:
    return [(path.name, path.read_bytes()) for pattern in patterns for path in sorted(EXAMPLES.glob(pattern))]


def lines(*texts: str, suffix: str = ".txt") -> Seeds:
    return [(f"{number}{suffix}", text.encode()) for number, text in enumerate(texts)]


def _one_block_of_each_type() -> list[bytes]:
    return list({block[4]: block for *_, data in _ROWS for block in split_blocks(bytes.fromhex(data))}.values())


def blocks() -> Seeds:
    return [("block.bin", block[:-4]) for block in _one_block_of_each_type()]


def bursts() -> Seeds:
    burst = encode_burst("C", block := _one_block_of_each_type()[0])
    dump = "".join(f"{at:08x}  {block[at : at + 16].hex(' ')}  |..|\n" for at in range(0, len(block), 16))
    return lines(
        *(block.hex(" "), to_annex_hex(burst.scrambler_output), "".join(map(str, burst.phases))),
        *(dump, "0000000 aaaa aaaa\n*\n0000010\n", repr(block), str(list(block)), ",".join(_ROWS[0])),
        *(f"char a[] = {{0x{block.hex(',').replace(',', ', 0x')}}};", textwrap.fill(burst.bits[15:])),
    )


def workbooks() -> Seeds:
    book = openpyxl.Workbook()
    for row in (["Title"], ["a", "b", "c"], [1, 2.5, datetime(2026, 3, 14, 1)], ["3", -4, "=A3+1"]):
        book.active.append(row)
    book.create_sheet("notes").append(["none"])
    book.save(content := io.BytesIO())
    return [("table.xlsx", content.getvalue())]


def messages() -> Seeds:
    decoded = [json.dumps(message_to_json(decode_message(block))) for block in _one_block_of_each_type()]
    return examples("messages.yaml", "approach.yaml") + lines(*decoded, suffix=".json")


def recordings() -> list[tuple[str, Seeds]]:
    rows = _ROWS[:12]
    plain = "\n".join(map(",".join, [["time", "ssid", "data"], *rows]))
    objects = [json.dumps(dict(zip(("time", "ssid", "data"), row, strict=True))) for row in rows]
    scrambled = [to_annex_hex(encode_burst(ssid, bytes.fromhex(data)).scrambler_output) for _, ssid, data in rows]
    return [
        (
            "csv",
            [*lines(plain, plain.replace(",", ";"), suffix=".csv"), ("r.gz", gzip.compress(plain.encode(), mtime=0))],
        ),
        ("jsonl", lines("\n".join(objects), suffix=".jsonl")),
        ("hex", lines("\n".join(data for *_, data in rows), "\n".join(scrambled), suffix=".hex")),
        ("raw", [("r.bin", bytes.fromhex("".join(data for *_, data in rows)))]),
    ]


def sigmf(folder: Path) -> Seeds:
    with contextlib.redirect_stdout(io.StringIO()):
        gbas(["modulate", str(EXAMPLES / "recording.csv"), "--seconds=0.07", f"--out={folder / 'iq.sigmf-meta'}"])
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        for path in sorted(folder.glob("iq.sigmf-*")):
            member = tarfile.TarInfo(path.name)
            member.size = path.stat().st_size
            archive.addfile(member, io.BytesIO(path.read_bytes()))
    meta = json.loads((folder / "iq.sigmf-meta").read_bytes())
    meta["global"] |= {"core:offset": 0, "core:trailing_bytes": 0, "core:num_channels": 1}
    meta["captures"].append({"core:sample_start": 9000, "core:global_index": 9000, "core:header_bytes": 0})
    return [("iq.sigmf-meta", json.dumps(meta).encode())] * 4 + [("packed.sigmf", packed.getvalue())]


def radio_files() -> Seeds:
    """With few samples, so that the damage often falls on a header."""
    radios = runpy.run_path(str(ROOT / "tests/iq/radios.py"))
    wav, samples = radios["wav"], np.exp(1j * np.arange(40)) / 2
    plain = wav(samples, 48_000, before=radios["auxi"](113_000_000))
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("a.wav"), plain)
    with tarfile.open(fileobj=(tarred := io.BytesIO()), mode="w") as tar:
        (member := tarfile.TarInfo("a.wav")).size = len(plain)
        tar.addfile(member, io.BytesIO(plain))
    return [
        ("a.wav", plain),
        ("long.wav", wav(samples, 48_000, "ci24", rf64=True)),
        ("floats.wav", wav(np.tile(samples, 50), 48_000, "cf32")),
        ("a.sdriq", radios["sdriq"](samples, 48_000, 113_000_000, 1_773_489_600, 24)),
        ("a.zip", zipped.getvalue()),
        ("a.tar", tarred.getvalue()[:1024]),
        ("a.tar.xz", lzma.compress(tarred.getvalue())),
        ("a.wav.gz", gzip.compress(plain, mtime=0)),
    ]


def evidence(folder: Path) -> tuple[Seeds, Seeds, dict[str, str]]:
    """A file for each shape of claim; their tables, each named as its claim's file is; and the clause of each name."""
    claims, tables, clauses, seen = [], [], {}, set()
    for file in (load_yaml(EXAMPLES / "evidence" / name).data for name in ("station.yaml", "receiver.yaml")):
        for claim in file["claims"]:
            text = json.dumps(file | {"claims": [claim]})
            table = re.search(r"[\w-]+\.csv", text)
            shape = (*claim, *(key for kind in KINDS for key in claim.get(kind, ())), table and table[0])
            if shape not in seen:
                seen.add(shape)
                clauses[name := f"claim-{len(claims)}"] = claim["clause"]
                if table:
                    tables.append((f"{name}.csv", shutil.copy(folder / table[0], folder / f"{name}.csv").read_bytes()))
                    text = text.replace(table[0], f"{name}.csv")
                claims.append((f"{name}.yaml", text.encode()))
                (folder / f"{name}.yaml").write_text(text)
    return claims, tables, clauses


def records(folder: Path) -> Seeds:
    (folder / "records").mkdir()
    chosen = [
        record
        for name in ("B-3.6.5.6-limits-and-bounds.yaml", "B-3.6.7.1-performance.yaml")
        for record in load_yaml(ROOT / "requirements" / name).data
        if "follows" not in json.dumps(record)
    ]
    return [("records/one.yaml", json.dumps([record]).encode()) for record in chosen]


def fingerprints() -> Seeds:
    return lines('{"format": 1, "editions": {"baseline-2010": {"B-3.6.1": "00", "3.7.1": "01"}}}', suffix=".json")


def results() -> Seeds:
    """Cut down to two clauses, so that the damage often falls on a case."""
    kept = ("B-3.6.7.1.1.1", "B-3.6.7.3.1.3")
    found = run_suite(parse_run_options([f"--evidence={EXAMPLES}/evidence/station.yaml", f"--clause={kept[0]}"]))
    found["classes"] = dict([found["classes"].popitem()])
    for holder in (found, *found["classes"].values()):
        holder["clauses"] = {clause: holder["clauses"][clause] for clause in kept}
    for case in found["cases"].values():
        for series in case["details"].get("plot", {}).get("series", ()):
            del series["x"][2:], series["y"][2:]
    return [("results.json", json.dumps(found).encode())]


def answers() -> Seeds:
    described = {"protocol": 1, "name": "bench", "version": "1", "classes": ["GAEC C"], "operations": [REQUEST[0]]}
    replies = [{"result": {"channel": 20413}}, {"error": {"code": 1, "message": "no"}}]
    first = json.dumps({"id": request_id("describe", {}), "result": described})
    return lines(*(f"{first}\n{json.dumps({'id': request_id(*REQUEST), **each})}" for each in replies), suffix=".jsonl")


def studies() -> Seeds:
    brief = {"duration_s": 600, "step_s": 60}
    return [
        (name, json.dumps(load_yaml(EXAMPLES / "studies" / name).data | brief).encode())
        for name, _ in examples("studies/*.yaml")
    ]


def almanacs() -> Seeds:
    yuma = "\n".join((EXAMPLES / "studies/fictional.alm").read_text().split("\n")[:30])
    return lines(yuma, "1 TEST.ALM\n 361 503808\n\n7\n48\n0\n 1e-2 5e-3 -2.5e-9\n 5153.6 0.25 0.5\n -0.5 0 0\n0\n11\n")


def observations(folder: Path) -> Seeds:
    header = {
        "RINEX VERSION / TYPE": "     2.11           OBSERVATION DATA    M (MIXED)",
        "# / TYPES OF OBSERV": "     2    L1    C1",
        "END OF HEADER": "",
    }
    version_2 = "".join(f"{value:60}{label}\n" for label, value in header.items())
    version_2 += "".join(
        f" 99 12 31 23 59{s:11.7f}  0  2G07R01\n" + f"{100:14.3f}15{2e7:14.3f}\n" * 2 for s in range(3)
    )
    version_3 = b"\n>".join((folder / "rover.rnx").read_bytes().split(b"\n>")[:4]) + b"\n"
    return [("2.obs", version_2.encode()), ("3.obs", version_3), ("3.bz2", bz2.compress(version_3))]


def navigation(folder: Path) -> Seeds:
    header, end, body = (folder / "navigation.rnx").read_text().partition("END OF HEADER")
    return lines(header + end + "\n".join(body.split("\n")[:17]) + "\n", suffix=".nav")


def trajectories(folder: Path) -> Seeds:
    return lines(
        "\n".join((folder / "flight-truth.csv").read_text().split("\n")[:4]),
        "week;tow;lat;lon;h\n2409;10,5;45,0;10,0;100\n2409;11,5;45,1;10,0;100\n",
        "%  GPST  latitude(deg) longitude(deg) height(m) Q\n2409 10.0 45.0 10.0 100.0 1\n2409 11.0 45.0 10.0 99.0 2\n",
        "%  UTC  latitude(d'\") longitude(d'\") height(m) Q\n2026/03/14 21:05:00.000 45 00 1.0 -10 30 2.0 100.0 1 9\n",
    )


def trial_files(folder: Path, class_name: str, clause: str, *options: str) -> Seeds:
    """The manifest and the logs of the first trial for that clause, as the reference returns them."""
    with contextlib.redirect_stdout(io.StringIO()):
        gbas(["export", "trials", str(folder / clause), "--class", class_name, "--clause", clause, *options])
        trial = min((folder / clause).glob("*/trial.json")).parent
        replay([str(trial)])
    names = ["trial.json", *json.loads((trial / "trial.json").read_text())["returns"]]
    return [(str((trial / name).relative_to(folder)), (trial / name).read_bytes()) for name in names]
