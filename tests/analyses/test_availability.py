"""`gbas availability`, through to the verdict on its evidence."""

import csv
import json
import math
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from conformance.studies.availability.study_file import Overrides, read_request
from gbas_ref.analysis import points
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.methods import default_study
from gbas_ref.analysis.study import Mask, Method, Outage, Runway, Site, Study
from tests.support import ROOT, judge, shared_file, verdicts

STUDIES = ROOT / "examples/studies"
PLACE = ("--latitude", 45, "--longitude", 10)
SITE = "site: {latitude_deg: 45, longitude_deg: 10}\n"
QUICK = f"{SITE}step_s: 300\n"
RUNWAY = Runway(site=Site(45, 10))


@pytest.fixture
def study(gbas):
    def run(text, *options):
        Path("study.yaml").write_text(text, encoding="utf-8")
        return gbas("availability", "study.yaml", *options)

    return run


@pytest.fixture
def without_plots(monkeypatch):
    monkeypatch.setattr("conformance.studies.report.plot_uri", lambda plot: "data:,")


def results(finished):
    assert (finished.status, finished.err) == (0, "")
    return json.loads(finished.out)


def claims():
    return {each["clause"]: each for each in yaml.safe_load(Path("out/evidence.yaml").read_bytes())["claims"]}


def verdict(clause, *more, edition="eig-exception"):
    arguments = ["--evidence", "out/evidence.yaml", "--edition", edition, "--class", "FAST D", "--clause", clause]
    return verdicts(judge(*arguments, *more))[clause]


def test_a_few_flags_give_the_guidance_study(gbas):
    found = results(gbas("availability", *PLACE, "--eig", 2.75, "--json"))
    [runway] = found["runways"]
    assert 0.999 < found["availability"] < 1
    assert max(runway["causes"], key=runway["causes"].get) == "s_vert2"
    assert max(runway["causes"].values()) <= 1 - found["availability"] + 1e-15 <= sum(runway["causes"].values())
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("sweep", "station", "key", "step"),
    [("eig", "", "eig_m", 0.01), ("distance", "station: {y_eig_m: 1.3, m_eig_m_per_km: 0.3}\n", "distance_m", 10)],
)
def test_a_sweep_finds_the_last_value_that_meets_the_target(study, sweep, station, key, step):
    largest = results(study(QUICK + station, "--sweep", sweep, "--json"))["runways"][0][f"largest_{key}"]
    both = f"runways: [{{name: a, {key}: {largest}}}, {{name: b, {key}: {largest + step}}}]"
    within, beyond = results(study(QUICK + station + both, "--json"))["runways"]
    assert within["availability"] >= 0.999 > beyond["availability"]


def test_a_sweep_says_when_nothing_meets_the_target(study):
    found = results(study(QUICK + "mask: {elevation_deg: 30}", "--sweep", "eig", "--json"))
    assert found["runways"][0]["largest_eig_m"] is None


def test_runway_ends_run_together_as_they_do_alone(study):
    ends = [f"{{name: r{n}, site: {{latitude_deg: {n}, longitude_deg: 0}}, eig_m: 3.5}}" for n in (0, 30, 60)]
    together = results(study(f"step_s: 300\nrunways: [{', '.join(ends)}]", "--json"))
    alone = [results(study(f"step_s: 300\nrunways: [{end}]", "--json"))["runways"][0] for end in ends]
    assert together["runways"] == alone
    assert together["availability"] == min(each["availability"] for each in alone)


def test_the_protection_level_is_judged_at_the_point_farther_from_the_station():
    beyond, before = (points.decision_point(Study(), replace(RUNWAY, along_m=along_m)) for along_m in (3000, -3000))
    assert beyond[:3] == pytest.approx((math.hypot(3000 + 45.96 / math.tan(math.radians(3)), 60.96), 60.96, 10))
    assert before[:3] == pytest.approx((math.hypot(3000, 15), 15, 10))
    assert points.approach_start(Study(), RUNWAY)[2:] == pytest.approx((43.35, 69.15))


def test_one_bad_epoch_loses_a_whole_approach():
    plain = replace(default_study(Method.APPROACHES), duration_s=1000)
    plain = replace(plain, airborne=replace(plain.airborne, rising_delay_s=0))
    outages = tuple(Outage(prn, 300, 301) for prn in range(1, 25))
    found = estimate(replace(plain, satellites=replace(plain.satellites, outages=outages)), RUNWAY)
    assert found.approaches_lost.tolist() == [0, 0, 1, 0, 0, 0, 0, 0]
    assert (found.availability, found.share_of_time) == pytest.approx((7 / 8, 1 - 1 / 1040))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", list(Method))
def test_an_empty_sky_is_an_outage(method):
    chosen = replace(default_study(method), duration_s=600)
    found = estimate(chosen, replace(RUNWAY, mask=Mask(elevation_deg=90)))
    assert (found.availability, found.causes["too_few_satellites"]) == pytest.approx((0, 1))


def test_an_empty_sky_still_gets_its_report(study):
    assert study(QUICK + "mask: {elevation_deg: 90}", "--out", "out").status == 0
    assert verdict("3.7.2.4.1") == "not-tested"
    stated = (STUDIES / "distant-runway.yaml").read_text("utf-8").replace("sweep: distance", "step_s: 300")
    assert study(stated + "mask: {elevation_deg: 90}", "--out", "out").status == 0
    assert verdict("3.7.2.4.1") == "fail"


def test_raim_serves_while_the_station_is_out(study):
    text = QUICK + "method: positioning\nstation: {mean_time_between_outages_h: 99, mean_time_to_restore_h: 1}\n"
    [plain] = results(study(text + "positioning: {alert_limit_m: 6, raim_availability: 0.5}", "--json"))["runways"]
    assert 0.5 < plain["geometry_availability"] < 0.999
    assert plain["availability"] == pytest.approx(0.99 * plain["geometry_availability"] + 0.01 * 0.5)
    text += (
        "constellation: {geostationary_longitudes_deg: [-15, 25]}\naircraft: {sigma_receiver_geostationary_m: 0.3}\n"
    )
    [helped] = results(study(text + "positioning: {alert_limit_m: 6}", "--json"))["runways"]
    assert helped["mean_satellites"] == pytest.approx(plain["mean_satellites"] + 2, abs=0.05)
    assert helped["geometry_availability"] > plain["geometry_availability"]


def test_outages_are_in_utc_from_the_start_of_the_day():
    satellites = read_request(STUDIES / "outage-day.yaml", Overrides()).study.satellites
    assert satellites.outages == ((5, 7200, 34_200), (17, -7200, 43_200))
    assert satellites.orbits[0].reference_s == 503_808 - 6 * 86_400 - 18


def test_an_almanac_for_another_time_gets_a_warning(study):
    found = results(study(QUICK + "day: 2025-01-01", "--almanac", STUDIES / "fictional.alm", "--json"))
    assert found["assumptions"][0].startswith("Warning: the almanac is 437 days")


def test_the_station_and_its_runways_come_from_a_recording():
    request = read_request(None, Overrides(recording=shared_file("data/recordings/fast-d.csv")))
    ground, (first, second) = request.study.ground, request.runways
    assert (ground.reference_receivers, ground.sigma_vert_iono_gradient_m_per_m) == (3, 6.4e-6)
    assert (ground.sigma_pr_gnd_30_m, ground.ephemeris_decorrelation_m_per_m) == (0.26, 1.8e-4)
    assert (first.name, second.name, first.threshold_crossing_height_m) == ("15R C15A", "33R C33A", 17.05)
    assert (first.heading_deg, first.along_m, first.distance_m) == pytest.approx((143, 2080, 2086), rel=0.005)
    assert request.study.eig_m(first) == 2.75
    assert read_request(None, Overrides(recording=shared_file("data/recordings/fast-c.csv"))).study.service == "C"


@pytest.mark.parametrize("name", sorted(path.name for path in STUDIES.glob("*.yaml") if "map" not in path.name))
def test_each_example_ends_as_evidence(study, name):
    shutil.copy(STUDIES / "fictional.alm", ".")
    shorter = "duration_s: 7200" if "approaches" in name else "step_s: 300"
    assert study((STUDIES / name).read_text("utf-8") + shorter, "--out", "out").status == 0
    assert Path("out/protection-level.svg").read_bytes().startswith(b"<?xml")
    assert len(list(csv.DictReader(Path("out/availability.csv").read_text("utf-8-sig").splitlines()))) >= 1
    clause = "3.7.3.5.3.4" if name.startswith("terminal") else "3.7.2.4.1"
    assert verdict(clause, edition="baseline-2010") == "partial"


REST_OF_THE_CLAUSE = """
claims:
  - {clause: B-3.6.7.3.4, part: e-ig, document: D-1, figures: {e_ig: E_IG m}}
  - {clause: B-3.6.7.3.4, part: continuity, document: D-2, figures: {e_ig: E_IG m}}
  - clause: B-3.6.7.3.4
    part: risk
    document: D-3
    figures: {unreported_error_risk: 1e-10 per landing, time_to_flag: 1 s}
"""
STATION = """
station:
  accuracy_designator: C
  reference_receivers: 4
  sigma_vert_iono_gradient_d_m_per_m: 4e-6
  refractivity_uncertainty: 34
  scale_height_m: 7600
  ephemeris_decorrelation_d_m_per_m: 1.5e-4
  k_md_e_d_gps: 5.6
"""


@pytest.mark.usefixtures("without_plots")
@pytest.mark.parametrize(
    ("text", "studied_m", "station_m", "expected"),
    [
        (STATION, 3.2, 3.2, "declared"),
        ("", 3.2, 3.2, "partial"),
        (STATION, 3.0, 3.2, "partial"),
        (STATION, 5.0, 5.0, "fail"),
        (STATION, 5.0, 3.2, "partial"),
        (STATION, 3.8, 3.8, "partial"),
        (STATION + "target: 0.999", 3.8, 3.8, "fail"),
        (STATION + "target: 0.999", 3.8, 3.2, "partial"),
        (STATION + "target: 0.99", 3.8, 3.2, "declared"),
        (STATION + "duration_s: 3600", 3.2, 3.2, "partial"),
        (STATION + "duration_s: 3600", 9, 9, "partial"),
        (STATION + "constellation: {state_probabilities: [1]}", 3.2, 3.2, "partial"),
        (STATION + "constellation: {state_probabilities: [0.95, 0.05]}", 3.2, 3.2, "partial"),
        (STATION + "constellation: {slots: 24, state_probabilities: [0.999999, 0.000001]}", 3.0, 3.0, "partial"),
        (STATION + "aircraft: {max_ev_m: 7}", 3.2, 3.2, "partial"),
        ("", 5.0, 5.0, "partial"),
        (STATION + "aircraft: {max_ev_m: 20}", 5.0, 5.0, "partial"),
        (STATION + "aircraft: {sigma_receiver_m: 0.1}", 3.2, 3.2, "partial"),
        (STATION + "method: point", 3.2, 3.2, "partial"),
    ],
    ids=lambda value: str(value).replace(STATION, "stated "),
)
def test_the_exception_for_a_large_eig_rests_on_what_the_study_shows(study, text, studied_m, station_m, expected):
    assert study(QUICK + text, "--eig", studied_m, "--out", "out").status == 0
    Path("rest.yaml").write_text(REST_OF_THE_CLAUSE.replace("E_IG", str(station_m)), encoding="utf-8")
    assert verdict("B-3.6.7.3.4", "--evidence", "rest.yaml") == expected


@pytest.mark.usefixtures("without_plots")
def test_screening_does_not_count_against_category_1(study):
    study(QUICK + STATION, "--eig", 9, "--out", "out")
    assert claims()["B-3.6.7.3.4"]["figures"]["availability"]["value"] < 0.1
    assert claims()["3.7.2.4.1"]["figures"]["availability"]["value"] > 0.999


@pytest.mark.usefixtures("without_plots")
def test_category_1_is_met_only_with_the_real_station(study):
    study(QUICK, "--out", "out")
    assert {clause: each["status"] for clause, each in claims().items()} == {"3.7.2.4.1": "partial"}
    assert "Station, assumed: accuracy_designator C" in claims()["3.7.2.4.1"]["note"]
    study(
        (STUDIES / "distant-runway.yaml").read_text("utf-8").replace("sweep: distance", "step_s: 300"), "--out", "out"
    )
    assert claims()["3.7.2.4.1"]["status"] == "met"


@pytest.mark.usefixtures("without_plots")
def test_the_evidence_names_the_station_that_was_studied(study):
    recording = ("--recording", shared_file("data/recordings/fast-d.csv"), "--out", "out")
    assert study("step_s: 3600", *recording).status == 0
    evidence = yaml.safe_load(Path("out/evidence.yaml").read_bytes())
    assert (len(evidence["equipment"]["gbas_id"]), evidence["made_for"]["receivers"]) == (4, 3)
    assert evidence["made_for"]["approaches"][0] == pytest.approx({"distance_m": 2086, "glide_path_angle_deg": 3}, 1e-3)
    assert ":1: the study is for ZZZZ, but" in study("equipment: {gbas_id: ZZZZ}", *recording).err


def test_names_stay_text(study):
    finished = study(QUICK + 'name: "<b>\\e[2J"\nrunways: [{name: "=1+$x^$<script>"}]', "--out", "out")
    page = Path("out/report.html").read_text("utf-8")
    assert "\x1b" not in finished.out
    assert "<b>" not in page
    assert "$<script>" not in page
    assert "\n\"'=1+" in Path("out/availability.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("format: 2", ":2: has format 2"),
        ("station: {sigma: 1}", ":2: station.sigma: unknown key"),
        ("station: {sigma_vert_iono_gradient_m_per_m: 4}", ":2: station.sigma_vert_iono_gradient_m_per_m: 4 is"),
        ("constellation:\n  state_probabilities: [0.9, 0.05]", ":3: the state probabilities add up to 0.95"),
        ("constellation: {slots: 24, almanac: x}", ":2: give either slots or almanac"),
        ("constellation: {outages: [{prn: 1, from: '1:00', to: '2:00'}]}", ":2: outages are in UTC"),
        ("day: 2026-01-01\nconstellation: {outages: [{prn: 40, from: '1:00', to: '2:00'}]}", "no PRN 40"),
        ("day: 2026-01-01\nconstellation: {outages: [{prn: 4, from: '23:00', to: '2:00'}]}", "must end after"),
        ("day: 01/02/2026", ":2: '01/02/2026' could be day first"),
        ("constellation: {geostationary_longitudes_deg: [5]}", ":2: geostationary satellites need"),
        ("constellation: {almanac: gone.alm}", ":2: there is no file gone.alm"),
        ("height_m: 100", ":2: height_m has no meaning"),
        ("service: c\nsweep: eig", ":3: E_IG and sweeps need GAST D"),
        ("sweep: distance", ":2: a sweep of distance needs"),
        ("runways:\n- {name: a}\n- {name: a}", ":4: two runways are named a"),
        ("runways:\n- {name: a, heading_deg: 0, threshold: {latitude_deg: 10, longitude_deg: 45}}", ":3: the thresh"),
        ("step_s: 0.1\nduration_s: 1e7", "study.yaml: the study has 100,000,000 epochs"),
        ("method: approaches\nheight_m: 600", "study.yaml: an approach must descend"),
        ("method: approaches\nconstellation: {state_probabilities: [0.9, 0.1]}", "flown with no failed satellite"),
    ],
)
def test_a_bad_study_is_refused_with_its_place(study, text, complaint):
    finished = study(SITE + text)
    assert (finished.status, finished.out) == (2, "")
    assert complaint in finished.err


def test_no_site_is_no_study(gbas):
    assert gbas("availability", "--latitude", 45).err.startswith("gbas: no site is given")
    with pytest.raises(SystemExit, match="2"):
        gbas("availability", "--latitude", "nan", "--longitude", 0)
