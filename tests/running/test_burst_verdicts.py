"""What the burst clauses allow, and whom they blame."""

import pytest

from conformance.adapter import Rejected
from conformance.subjects.reference import Reference, reference_handlers
from gbas_ref.vdb import bursts
from tests.faults.bursts import REED_SOLOMON, STATION_FAULTS
from tests.support import judge, with_verdict

REAL = reference_handlers()
CLAUSES = ["--clause=B-3.6.2.2", "--clause=B-3.6.3.2", "--clause=B-3.6.3.3"]
FEC_CLAUSES = {"B-3.6.3.3.3", *REED_SOLOMON.split()}
SCRAMBLED_DATA = FEC_CLAUSES | {"B-3.6.3.3.2", "B-3.6.3.3.4", "B-3.6.3.3.6.1", "B-3.6.3.3.6.2"}

ONE_FOR_EACH_ELEMENT = {clauses: name for name, (clauses, _) in STATION_FAULTS.items()}.values()


def judged(class_name, **handlers):
    return judge("--class", class_name, *CLAUSES, given=[Reference(handlers)])


@pytest.mark.parametrize("name", ONE_FOR_EACH_ELEMENT)
def test_a_station_fails_only_the_clauses_of_its_fault(name, monkeypatch):
    clauses, apply = STATION_FAULTS[name]
    apply(monkeypatch)
    results = judged("FAST D", encode_burst_symbols=REAL["encode_burst_symbols"])
    assert with_verdict(results, "fail", "error") == set(clauses.split())
    assert with_verdict(results, "pass") == set()


def test_fill_bits_the_ramp_down_and_the_carrier_phase_are_the_stations_own(monkeypatch):
    def turned_and_without_ramp_down(**params):
        phases = REAL["encode_burst_symbols"](**params)["phases"][:-3]
        return {"phases": "".join(str((int(phase) + 5) % 8) for phase in phases)}

    def with_fill(**params):
        bits = REAL["encode_burst"](**params)["scrambled_bits"]
        return {"scrambled_bits": bits + bursts.fill_bits(len(bits))}

    monkeypatch.setattr(bursts, "fill_bits", lambda count: "1" * (-count % 3))
    results = judged("FAST D", encode_burst=with_fill, encode_burst_symbols=turned_and_without_ramp_down)
    assert with_verdict(results, "pass") == SCRAMBLED_DATA | {"B-3.6.2.2", "B-3.6.3.2", "B-3.6.3.2.1"}
    assert with_verdict(results, "fail", "error") == set()


def test_scrambled_bits_do_not_show_the_preamble_or_the_symbols():
    results = judged("GAEC D", decode_burst=REAL["decode_burst"])
    assert with_verdict(results, "pass") == SCRAMBLED_DATA | {"B-3.6.3.3.1"}
    assert with_verdict(results, "partial") == {"B-3.6.3.2"}


def test_a_receiver_that_corrects_nothing_neither_fails_nor_passes_the_fec():
    def refusing_errors(scrambled_bits):
        burst = bursts.decode_burst(scrambled_bits)
        if burst.corrected_symbols or burst.corrected_training_bits:
            raise Rejected
        return REAL["decode_burst"](scrambled_bits=scrambled_bits)

    results = judged("GAEC D", decode_burst=refusing_errors)
    assert with_verdict(results, "partial") == FEC_CLAUSES | {"B-3.6.3.2"}
    assert with_verdict(results, "fail", "error") == set()
