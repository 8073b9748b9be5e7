"""The E_IG editions, on recordings and evidence."""

import math

import pytest

from conformance.catalogue.loading import load_catalogue
from conformance.suite.builders.samples import changed
from conformance.suite.oracles.messages import Encoder
from tests.support import judge

CLAUSE, SITING = "B-3.6.7.3.4", "B-3.6.7.1.4.1"
# A degree of the WGS-84 equator
KM_IN_A_DEGREE = 6378.137 * math.pi / 180
RISK = "part: risk, figures: {unreported_error_risk: 5e-10 per landing, time_to_flag: 1 s}"


def declared(e_ig_m):
    return f"part: e-ig, figures: {{e_ig: {e_ig_m} m}}"


def analysed(e_ig_m, availability=0.999):
    return [
        f"part: availability, figures: {{e_ig: {e_ig_m} m, availability: {availability} fraction}}",
        f"part: continuity, figures: {{e_ig: {e_ig_m} m}}",
    ]


@pytest.fixture
def station(tmp_path):
    """A recording of Types 2 and 4 on the equator, coded by the records' tables, with thresholds due east."""

    def recorded(y_eig_m, m_eig_m_per_km, distances_km, designator=2):
        catalogue = load_catalogue("eig-limit")
        place = {"latitude_deg": 0, "longitude_deg": 0, "height_m": 0}
        block = {"additional_blocks.0.y_eig_m": y_eig_m, "additional_blocks.0.m_eig_m_per_km": m_eig_m_per_km}
        messages = [changed(catalogue.samples["type-2-gast-d"], place | block)]
        for number, distance_km in enumerate(distances_km):
            approach = catalogue.samples["type-4"]["data_sets"][0] | {
                "approach_performance_designator": designator,
                "reference_path_data_selector": number,
                "ltp_latitude_deg": 0,
                "ltp_longitude_deg": distance_km / KM_IN_A_DEGREE,
                "ltp_height_m": 0,
            }
            messages.append(catalogue.samples["type-4"] | {"data_sets": [approach]})
        (tmp_path / "station.txt").write_text(
            "".join(f"{Encoder(catalogue).block_hex(each)}\n" for each in messages) * 25
        )
        return ["--recording", tmp_path / "station.txt"]

    return recorded


@pytest.fixture
def result(tmp_path):
    def judged(edition, subject, claims=()):
        entries = "".join(f"  - {{clause: {CLAUSE}, document: Report 1, {each}}}\n" for each in claims)
        (tmp_path / "evidence.yaml").write_text(f"claims:\n{entries}")
        evidence = ["--evidence", tmp_path / "evidence.yaml"]
        results = judge("--edition", edition, "--class", "FAST D", "--clause", CLAUSE, *subject, *evidence)
        return results["classes"]["FAST D"]["clauses"][CLAUSE]

    return judged


def test_a_station_with_3_m_is_stopped_by_the_limit(gbas, station):
    finished = gbas(
        "gate", "--from", "baseline-2010", "--to", "eig-limit", "--class", "FAST D", *station(1.8, 0.3, [4])
    )
    assert finished.status == 1
    assert f"stop  {CLAUSE}: it newly fails for FAST D" in finished.out
    assert "E_IG is 3.000 m at 4.000 km, should be at most 2.75 m" in " ".join(finished.out.split())


def test_a_station_6_km_out_with_2_2_m_is_freed_by_the_limit(gbas, station):
    finished = gbas("gate", "--from", "baseline-2010", "--to", "eig-limit", "--class", "FAST D", *station(1, 0.2, [6]))
    assert finished.status == 0
    assert f"note  {SITING}: it no longer fails for FAST D" in finished.out


@pytest.mark.parametrize(
    ("edition", "broadcast", "claims", "verdict"),
    [
        ("eig-limit", (1, 0.2, [6]), [], "partial"),
        ("eig-limit", (1, 0.2, [1, 8.74]), [RISK], "declared"),
        ("eig-limit", (1, 0.2, [1, 8.76]), [RISK, declared(2)], "fail"),
        ("eig-limit", (1, 0.2, [9], 1), [], "not-tested"),
        ("eig-limit", (0, 0, [4]), [], "not-tested"),
        ("eig-limit", (0, 0, [4]), [RISK, declared(2)], "partial"),
        ("eig-limit", None, [RISK, declared(2.75)], "declared"),
        ("eig-limit", None, [RISK, declared(2.76)], "fail"),
        ("eig-exception", (1, 0.2, [6]), [], "partial"),
        ("eig-exception", (1, 0.2, [6]), [RISK], "declared"),
        ("eig-exception", (1.8, 0.3, [4]), [], "partial"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK], "partial"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, declared(2)], "partial"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, analysed(3)[0]], "partial"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, *analysed(3)], "declared"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, *analysed(2.9)], "partial"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, *analysed(3, availability=0.9)], "fail"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, *analysed(3), analysed(6, availability=0.9)[0]], "declared"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, *analysed(6, availability=0.9)], "partial"),
        ("eig-exception", (1, 0.2, [6]), [RISK, *analysed(2.2, availability=0.9)], "declared"),
        ("eig-exception", None, [RISK, *analysed(3, availability=0.9)], "fail"),
        ("eig-exception", (1, 0.2, [6]), [RISK, declared(2.2)], "declared"),
        ("eig-exception", None, [RISK, declared(2.2), analysed(3.5, availability=0.9)[0]], "partial"),
        ("eig-exception", None, [RISK, analysed(2.2, availability=0.9)[0]], "partial"),
        ("eig-exception", (1, 0.2, [6]), [RISK, "part: continuity, status: not-met"], "declared"),
        ("eig-exception", (1.8, 0.3, [4]), [RISK, *analysed(3), "part: continuity, status: not-met"], "fail"),
        ("eig-exception", (1.8, 0.3, [1, 4]), [RISK, *analysed(3), analysed(2.1, availability=0.9)[0]], "declared"),
        ("eig-exception", (1, 0.2, [6]), ["part: risk, status: not-met"], "fail"),
        ("eig-limit", (0.1, 0, [6]), [RISK, declared(2.7)], "partial"),
        ("eig-exception", (0, 0, [4]), [RISK, *analysed(3)], "partial"),
        ("eig-exception", None, [RISK, declared(2.2)], "declared"),
        ("eig-exception", None, [RISK, declared(3)], "partial"),
        ("eig-exception", None, [RISK, declared(3), *analysed(3)], "declared"),
        ("eig-exception", None, [RISK, declared(3.5), *analysed(3)], "partial"),
    ],
)
def test_the_verdict_on_e_ig(edition, broadcast, claims, verdict, station, result):
    assert result(edition, station(*broadcast) if broadcast else [], claims)["verdict"] == verdict


def test_a_recording_does_not_hide_a_larger_declared_e_ig(station, result):
    gaps = result("eig-exception", station(1, 0.2, [6]), [RISK, declared(3.2)])["gaps"]
    assert [gap["part"] for gap in gaps] == ["risk", "availability", "continuity"]


def test_the_risk_is_not_shown_for_a_time_at_which_less_is_broadcast(station, result):
    option, path = station(1, 0.2, [6])
    earlier = path.read_text()
    station(0.1, 0, [6])
    path.write_text(earlier + path.read_text())
    assert "only 0.100 m is broadcast" in str(result("eig-limit", [option, path], [RISK, declared(2.2)])["gaps"])


def test_zeros_are_explained(station, result):
    assert "both zero" in str(result("eig-limit", station(0, 0, [4]))["gaps"])


@pytest.mark.parametrize("edition", ["eig-limit", "eig-exception"])
def test_the_reference_codes_the_new_fields(edition):
    results = judge("--edition", edition, "--class", "FAST D", "--class", "GAEC D", "--clause", "B-3.6.4.3.2.2")
    outcomes = {case["outcome"] for case in results["cases"].values() if "eig" in case["name"]}
    assert outcomes == {"pass"}
