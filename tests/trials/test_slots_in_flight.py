"""A whole receiver among other stations' slots, and against data from outside its slot group."""

from dataclasses import replace

import pytest

from gbas_ref.airborne.broadcast import Broadcast
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.replay import receiver
from gbas_ref.vdb.blocks import decode_message, split_blocks
from gbas_ref.vdb.messages import AdditionalBlock4, Type2
from tests.faults.vdb_receivers import IN_FLIGHT
from tests.support import judge, verdicts
from tests.trials.bench import export, manifest

CLAUSES = [f"--clause={clause}" for clause, *_ in IN_FLIGHT]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    return export(tmp_path_factory.mktemp("slots"), "GAEC D", *CLAUSES, "--condition=positioning=no", "--settling=60")


def verdict_of(trial, clause):
    (trial / "output.csv").write_text(receiver.log_text(receiver.outputs(trial, manifest(trial))))
    return verdicts(judge("--trials", trial, f"--clause={clause}"))[clause]


@pytest.mark.parametrize(("clause", "trial", "fault"), IN_FLIGHT, ids=[clause for clause, *_ in IN_FLIGHT])
def test_the_reference_copes_and_a_faulty_receiver_fails(clause, trial, fault, exported, monkeypatch):
    assert verdict_of(exported / trial, clause) == {"B-3.6.8.2.2.4": "partial", "D-7.17.5": "pass"}[clause]
    fault(monkeypatch)
    assert verdict_of(exported / trial, clause) == "fail"


def test_only_its_slot_gives_the_false_data_away(exported):
    last_frame = list(read_bursts(exported / "gast-d-messages/broadcast.csv"))[-8:]
    assert [each.gps_ns % 500_000_000 // 62_500_000 for each in last_frame] == list(range(8))
    assert {(each.ssid, each.data[1:4]) for each in last_frame} == {("E", last_frame[-1].data[1:4])}


def test_a_type_2_from_outside_cannot_widen_the_group(exported):
    blocks = (
        block for each in read_bursts(exported / "gast-d-messages/broadcast.csv") for block in split_blocks(each.data)
    )
    type_2, broadcast = next(each for each in map(decode_message, blocks) if isinstance(each, Type2)), Broadcast(None)
    wider = replace(type_2, additional_blocks=(AdditionalBlock4(slot_group="AEFGH"),))
    assert not broadcast.is_in_slot_group(type_2, "A")
    broadcast.accept(0, type_2)
    assert [broadcast.is_in_slot_group(wider, slot) for slot in "AE"] == [False, True]
    assert broadcast.is_in_slot_group(replace(type_2, gbas_id="ELSE", additional_blocks=()), "A")
