"""What whole bursts show of their coding, and telling a station's fault from reception's."""

import random

import pytest

from gbas_ref.vdb import bursts
from gbas_ref.vdb.bit_strings import to_annex_hex
from tests.faults.bursts import REED_SOLOMON, STATION_FAULTS
from tests.iq.support import Broadcast, judged, random_block
from tests.support import verdicts, with_verdict

CLAUSES = ["B-3.6.2.2", "B-3.6.3.2", "B-3.6.3.3"]
FROM_BITS = {"B-3.6.3.3.2", "B-3.6.3.3.3", "B-3.6.3.3.6.1", "B-3.6.3.3.6.2", *REED_SOLOMON.split()}
SEEN_IN_BITS = ["a length without the FEC", "one slip in the parity matrix", "another first root", "FEC not scrambled"]


def scrambled(count, size=122):
    return [bursts.encode_burst("E", random_block(size, seed)).scrambler_output for seed in range(count)]


def judged_lines(lines, tmp_path):
    (tmp_path / "bursts.txt").write_text("\n".join(lines))
    return judged(tmp_path / "bursts.txt", clauses=CLAUSES)


def flipped(bits, positions):
    return "".join("10"[int(bit)] if index in positions else bit for index, bit in enumerate(bits))


def test_scrambled_bursts_show_their_coding_and_application_data_does_not(tmp_path):
    assert with_verdict(judged_lines(map(to_annex_hex, scrambled(3)), tmp_path), "pass") - {"B-3.6.3.3.4"} == FROM_BITS
    plain = judged_lines([random_block(60, 0).hex()], tmp_path)
    assert with_verdict(plain, "not-tested") >= FROM_BITS | {"B-3.6.2.2", "B-3.6.3.2.1"}


@pytest.mark.parametrize("name", SEEN_IN_BITS)
def test_a_stations_fault_fails_its_clauses(name, tmp_path, monkeypatch):
    clauses, apply = STATION_FAULTS[name]
    with monkeypatch.context() as faulty:
        apply(faulty)
        lines = [to_annex_hex(each) for each in scrambled(4)]
    results = judged_lines(lines, tmp_path)
    assert with_verdict(results, "fail") == {"B-3.6.3.2", *clauses.split()}
    assert with_verdict(results, "pass") & FROM_BITS == set()


@pytest.mark.parametrize(
    ("name", "failed"),
    [("ones for power stabilization", {"B-3.6.3.2"}), ("scrambler loaded backwards", {"B-3.6.3.2"})],
)
def test_a_fault_that_only_the_signal_shows(name, failed, tmp_path, monkeypatch):
    with monkeypatch.context() as faulty:
        STATION_FAULTS[name][1](faulty)
        path = Broadcast(frames=3, size=30).save(tmp_path)
    assert with_verdict(judged(path, clauses=CLAUSES), "fail") == failed


def test_one_wrong_symbol_in_the_synchronization_field(tmp_path):
    def one_step_more(symbols, _):
        symbols[12:] *= 1j**0.5
        return symbols

    path = Broadcast(frames=3, size=30, spoil=one_step_more).save(tmp_path)
    assert with_verdict(judged(path, clauses=CLAUSES), "fail") == {"B-3.6.3.2", "B-3.6.3.2.1"}


@pytest.mark.parametrize("bit_error_rate", [3e-4, 3e-3])
def test_errors_in_reception_are_not_the_stations(bit_error_rate, tmp_path):
    generator = random.Random(3)
    noisy = [
        flipped(bits, {index for index in range(len(bits)) if generator.random() < bit_error_rate})
        for bits in scrambled(200, size=60)
    ]
    results = judged_lines(map(to_annex_hex, noisy), tmp_path)
    assert with_verdict(results, "pass") >= FROM_BITS
    assert "reception" in results["classes"]["FAST C"]["clauses"]["B-3.6.3.3.5"]["remarks"][0]


def test_a_lone_wrong_fec_in_a_clean_recording_is_left_open(tmp_path):
    lines = scrambled(20)
    lines[7] = flipped(lines[7], {len(lines[7]) - 1})
    found = verdicts(judged_lines(map(to_annex_hex, lines), tmp_path))
    assert (found["B-3.6.3.3.5"], found["B-3.6.3.3.3"]) == ("partial", "pass")
