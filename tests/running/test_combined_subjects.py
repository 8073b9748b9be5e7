"""What one source shows must neither hide nor stand in for what another does not."""

import pytest

from conformance.subjects.reference import Reference, reference_handlers
from gbas_ref.recordings.plain import csv_text
from tests.recordings.broadcast import fast_d
from tests.support import judge, verdicts


@pytest.fixture
def verdict_on(tmp_path):
    def verdict(clause, broadcast, class_name="FAST D", given=()):
        (tmp_path / "recording.csv").write_text(csv_text(broadcast.bursts()))
        arguments = ("--class", class_name, "--clause", clause, "--recording", tmp_path / "recording.csv")
        return verdicts(judge(*arguments, given=given))[clause]

    return verdict


def test_a_recording_without_type_5_does_not_erase_an_adapters_failure_on_it(verdict_on):
    def encode_message(message):
        return reference_handlers()["encode_message"](message=message | {"modified_z_count_s": 0.7})

    wrong = Reference(reference_handlers() | {"encode_message": encode_message})
    assert verdict_on("B-3.6.4.6", fast_d()) == "not-applicable"
    assert verdict_on("B-3.6.4.6", fast_d(), given=[wrong]) == "fail"


def test_a_simulation_does_not_settle_a_recordings_doubt(verdict_on):
    assert verdict_on("B-3.6.7.2.3.2.2", fast_d().set(2, gcid=1), given=[Reference()]) == "partial"


def test_a_recording_alone_does_not_pass_the_sign_and_scale_of_corrections(verdict_on):
    assert verdict_on("B-3.6.3.4", fast_d()) == "partial"
    assert verdict_on("B-3.6.3.4", fast_d(), given=[Reference()]) == "pass"


def test_alert_limits_for_gast_c_bind_a_station_of_any_class(verdict_on):
    assert verdict_on("B-3.6.7.1.2.1.3.1", fast_d().fas(fasval_m=10.1), "FAST B") == "fail"


def test_type_2_counts_every_receiver_that_the_b_values_use(verdict_on):
    assert verdict_on("B-3.6.4.3", fast_d()) == "pass"
    assert verdict_on("B-3.6.4.3", fast_d().set(2, reference_receivers=2)) == "fail"


def test_supporting_authentication_includes_the_path_letter(verdict_on):
    assert verdict_on("B-3.6.7.2.1.3.1", fast_d().fas(reference_path_id="A36A")) == "fail"


@pytest.mark.parametrize(
    ("designation", "clause"), [("FAST C/{}/0/H", "B-3.6.7.2.2.8"), ("GAEC C/{}", "B-3.6.8.3.3.1")]
)
def test_scenarios_show_nothing_of_equipment_without_gps(designation, clause):
    assert verdicts(judge("--class", designation.format("G3"), "--clause", clause))[clause] == "not-tested"
