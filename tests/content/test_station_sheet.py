"""The station sheet."""

import pytest

from conformance.reporting.station_sheet import sheet_view
from gbas_ref.recordings.plain import csv_text
from tests.recordings.broadcast import fast_d
from tests.support import judge


@pytest.fixture
def results_of(tmp_path):
    def judged(broadcast):
        (tmp_path / "station.csv").write_text(csv_text(broadcast.bursts()))
        return judge("--class", "FAST D", "--clause", "B-3.6.7.2.3.1", "--recording", tmp_path / "station.csv")

    return judged


def test_the_sheet_gives_what_was_broadcast(results_of):
    broadcast = fast_d(200).source(1, 7, [101], prc_m=9.0).source(1, 9, sigma_pr_gnd_m=None)
    sheet = sheet_view(results_of(broadcast.set(2, range(20, 200), refractivity_index=322)))
    assert dict(sheet["station"])["refractivity index"] == "319; 322"
    assert [each[2:] for each in sheet["changes"]] == [["refractivity index", "319", "322"]]
    facts = [each["facts"] for each in sheet["approaches"]]
    assert [(each["channel"], each["true course"], each["to the FPAP"]) for each in facts] == [
        ("20411 + n", "0.00°", "3334 m"),
        ("20822 + n", "180.00°", "3334 m"),
    ]
    assert (sheet["start"], sheet["span_s"]) == ("2026-05-01T23:59:38Z", 100)
    ranges = {
        source["id"]: [each["range"] for each in traces]
        for source, traces in zip(sheet["sources"], sheet["traces"], strict=True)
    }
    assert ranges[7] == ["-4.50 to 9.00", "0.24", "0.05"]
    assert ranges[9] == ["none"] * 3


def test_north_is_up_and_east_is_to_the_right(results_of):
    plan = sheet_view(results_of(fast_d()))["plan"]
    northbound = plan["approaches"][0]
    assert northbound["fpap"].imag < plan["origin"].imag < northbound["ltp"].imag
    assert northbound["ltp"].real > plan["origin"].real
    assert abs(northbound["fpap"] - northbound["ltp"]) / plan["bar"] * plan["bar_m"] == pytest.approx(3334, abs=1)


def test_a_broadcast_with_little_in_it(results_of):
    sheet = sheet_view(results_of(fast_d().omit(2).omit(4).set(1, measurements=())))
    assert (sheet["plan"], sheet["sources"], sheet["has_reference_point"]) == (None, [], False)
