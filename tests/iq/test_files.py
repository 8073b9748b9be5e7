"""SigMF and raw files, their times, and `gbas modulate`."""

import json
import shutil
from pathlib import Path

import pytest

from gbas_ref.errors import InputError
from gbas_ref.iq.sigmf import read_sigmf
from gbas_ref.recordings.reading import read_bursts
from tests.iq.support import START, Broadcast, judged
from tests.support import ROOT, judge, verdicts, with_verdict

EXAMPLE = ROOT / "examples/recording.csv"
TIMING = ["B-3.6.3.1.3.2", "B-3.6.3.3.1"]


def edited(path, change):
    meta = json.loads(path.read_text())
    change(meta)
    path.write_text(json.dumps(meta))
    return path


def bursts_heard(results):
    [case] = [case for case in results["cases"].values() if case["name"] == "recorded-coding"]
    return case["message"]


def test_a_modulated_recording_gets_the_verdicts_of_its_source_and_more(gbas):
    assert gbas("modulate", EXAMPLE, "--out", "station.sigmf-meta", "--rate", 48_000, "--snr-db", 45).status == 0
    plain = judge("--recording", EXAMPLE)
    signal = judge("--recording", "station.sigmf-meta", "--recording-time-error=0", "--iq-clock-ppm=0.1")
    assert with_verdict(signal, "fail", "error") == set()
    assert with_verdict(plain, "pass") < with_verdict(signal, "pass")
    gained = {"B-3.6.2.1", "B-3.6.2.2", "B-3.6.2.4", "B-3.6.2.5", "B-3.6.3.1.4", "B-3.6.3.1.5", "B-3.6.3.2"}
    assert with_verdict(signal, "pass") - with_verdict(plain, "pass") >= gained | {"B-3.6.3.3.1", "B-3.6.3.3.5.5"}


def test_the_sigmf_library_reads_what_we_write_and_we_read_its_archive(gbas):
    library = pytest.importorskip("sigmf")
    gbas("modulate", EXAMPLE, "--out", "ours.sigmf-meta", "--seconds", 1, "--format", "ci16")
    theirs = library.fromfile("ours.sigmf-meta")
    theirs.validate()
    theirs.archive("theirs.sigmf")
    [pair], [archived] = read_sigmf(Path("ours.sigmf-data")), read_sigmf(Path("theirs.sigmf"))
    assert (archived.rate_hz, archived.centre_hz, archived.start) == (105_000, 113e6, pair.start)
    [(samples, _)] = list(archived.chunks())[:1]
    assert samples == pytest.approx(theirs.read_samples()[: len(samples)], abs=1e-6)


@pytest.mark.parametrize(("name", "options"), [("a.cs16", []), ("a.CI16", []), ("a.bin", ["--iq-format=cs16"])])
def test_raw_samples(name, options, tmp_path):
    path = Broadcast(frames=3).save(tmp_path, "ci16").with_suffix(".sigmf-data")
    raw = shutil.copy(path, tmp_path / name)
    results = judged(raw, "--iq-rate=48e3", "--iq-clock-ppm=0", *options, clauses=["B-3.6.2.1", "B-3.6.3.2.1"])
    assert (bursts_heard(results), verdicts(results)["B-3.6.2.1"]) == ("right in 3 bursts", "not-tested")
    assert any("--iq-start" in note for note in results["notes"])


def test_a_channel_off_the_centre(tmp_path):
    path = Broadcast(frames=2, rate_hz=250e3).sending(carrier_offset_hz=50_000 + 339.15).save(tmp_path)
    results = judged(path, "--iq-channel-mhz=113.05", "--iq-clock-ppm=0", clauses=["B-3.6.2.1"])
    assert "+3 ppm" in results["cases"]["B-3.6.2.1/carrier"]["message"]
    assert "--iq-channel-mhz=113.05" in results["cases"]["B-3.6.2.1/carrier"]["rerun"]


@pytest.mark.parametrize(
    ("start", "options", "expected"),
    [
        (START, ["--recording-time-error=0"], ["pass", "pass"]),
        (START, [], ["not-tested", "pass"]),
        ("2026-03-14T12:00:00.003Z", [], ["not-tested", "pass"]),
        ("2026-03-14T12:00:00.018Z", [], ["not-tested", "not-tested"]),
        ("2026-03-14T11:59:59.9375Z", [], ["not-tested", "not-tested"]),
        ("2026-03-14T11:59:59.9375Z", ["--recording-time-error=0"], ["pass", "fail"]),
        ("2026-03-14T11:59:59.9998Z", ["--recording-time-error=0"], ["fail", "pass"]),
    ],
)
def test_a_start_time_fails_a_station_only_if_it_is_vouched_for(start, options, expected, tmp_path):
    found = verdicts(
        judged(Broadcast(frames=24, size=10, rate_hz=24e3).save(tmp_path, start=start), *options, clauses=TIMING)
    )
    assert [found[clause] for clause in TIMING] == expected


def test_a_burst_across_two_captures_is_kept_and_a_gap_is_timed(tmp_path):
    def split(meta):
        meta["captures"] += [
            {"core:sample_start": 4800, "core:datetime": "2026-03-14T12:00:00.1Z"},
            {"core:sample_start": 48_000, "core:global_index": 96_000},
        ]

    path = edited(Broadcast(frames=4).save(tmp_path), split)
    first, second = read_sigmf(path)
    assert (first.sample_count, second.start.gps_ns - first.start.gps_ns) == (48_000, 2 * 10**9)
    assert bursts_heard(judged(path, clauses=["B-3.6.3.2.1"])) == "right in 4 bursts"


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda meta: meta.pop("global"), "needs an object named global"),
        (lambda meta: meta["global"].pop("core:sample_rate"), "--iq-rate"),
        (lambda meta: meta["global"].update({"core:sample_rate": "fast"}), "core:sample_rate should be a number"),
        (lambda meta: meta["global"].update({"core:sample_rate": 8000}), "needs 24000 samples a second"),
        (lambda meta: meta["global"].update({"core:sample_rate": 1e15}), "above the limit"),
        (lambda meta: meta["global"].update({"core:sample_rate": 96_000}), "holds no burst"),
        (lambda meta: meta["global"].update({"core:datatype": "rf32_le"}), "no format of complex samples"),
        (lambda meta: meta["global"].update({"core:datatype": "cf32_be"}), "holds no burst"),
        (lambda meta: meta["global"].update({"core:num_channels": 2}), "several channels"),
        (lambda meta: meta["global"].update({"core:dataset": "absent.bin"}), "absent.bin: No such file"),
        (lambda meta: meta.update(captures="none"), "captures should be a list"),
        (lambda meta: meta["captures"][0].update({"core:datetime": "noon"}), "signal.sigmf-meta"),
        (lambda meta: meta["captures"][0].update({"core:sample_start": 10**9}), "holds no samples"),
    ],
)
def test_bad_metadata(change, complaint, tmp_path):
    with pytest.raises(InputError, match=complaint):
        judged(edited(Broadcast(frames=1).save(tmp_path), change))


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["run", "--recording", "a.iq"], "--iq-format"),
        (["run", "--recording", "a.cu8"], "--iq-rate"),
        (["run", "--recording", "a.cu8", "--iq-rate=48000", "--iq-channel-mhz=113"], "--iq-centre-mhz"),
        (["run", "--recording", "a.sigmf"], "cannot be read as a SigMF archive"),
        (["run", "--recording", "a.sigmf-meta"], "a.sigmf-meta:1: not JSON"),
        (["run", "--recording", EXAMPLE, "--iq-rate=48000"], "--iq-rate is for SigMF files"),
        (["modulate", "untimed.hex", "--out", "b.cf32"], "untimed.hex:1: a burst needs its time"),
        (["modulate", EXAMPLE, "--out", "b.csv"], "the name should end in"),
        (["modulate", EXAMPLE, "--out", "b.cu8", "--format", "cf32"], "does not agree"),
        (["modulate", EXAMPLE, "--out", "b.cf32", "--rate", "1e8"], "give --seconds 0.6 or less"),
    ],
)
def test_bad_use(arguments, complaint, gbas):
    for name in ("a.iq", "a.cu8", "a.sigmf", "a.sigmf-meta"):
        Path(name).write_text("no samples")
    Path("untimed.hex").write_text(next(read_bursts(EXAMPLE)).data.hex())
    finished = gbas(*arguments)
    assert (finished.status, complaint in finished.err) == (2, True), finished.err
