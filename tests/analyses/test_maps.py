"""A study over a grid."""

import csv
import json
from pathlib import Path

import pytest

from gbas_ref.analysis import maps
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.maps import Grid, availability_map
from gbas_ref.analysis.study import Runway, Site, Study

SMALL = "step_s: 1800\ngrid: {step_deg: 30, south_deg: 30, north_deg: 60, west_deg: 150, east_deg: -150}\n"


@pytest.fixture
def study(gbas):
    def run(text, *options):
        Path("study.yaml").write_text(text, encoding="utf-8")
        return gbas("availability", "study.yaml", *options)

    return run


def test_the_world_has_both_poles_and_no_meridian_twice():
    grid = Grid(step_deg=5)
    sites = list(grid.sites())
    assert (grid.size, len(set(sites)), sites[0], sites[-1]) == (37 * 72, 37 * 72, Site(-90, -180), Site(90, 175))


def test_a_step_that_is_not_exact_still_reaches_the_edge():
    assert Grid(step_deg=0.1, south_deg=0, north_deg=0.3).latitudes_deg == [0, 0.1, 0.2, 0.3]


def test_sites_shared_among_processes_are_as_they_are_alone(monkeypatch):
    monkeypatch.setattr(maps, "usable_cores", lambda: 2)
    chosen, grid, counts = Study(step_s=7200), Grid(step_deg=30), []
    found = availability_map(chosen, [Runway(site=Site(0, 0), eig_m=4)], grid, lambda *count: counts.append(count))
    alone = [estimate(chosen, Runway(site=site, eig_m=4)).availability for site in grid.sites()]
    assert found.availability.tolist() == alone
    assert len(set(alone)) > 20
    assert counts == [(done, 84) for done in (*range(0, 84, 8), 84)]


def test_a_site_shows_its_worst_runway_end_and_can_be_studied_alone(study):
    text = SMALL + "runways: [{name: a, eig_m: 2}, {name: b, eig_m: 4, heading_deg: 90}]"
    sites = json.loads(study(text, "--json").out)["sites"]
    assert [(each["latitude_deg"], each["longitude_deg"]) for each in sites[3:]] == [(60, 150), (60, 180), (60, -150)]
    one = json.loads(study(text, "--json", "--latitude", 60, "--longitude", -150).out)
    assert one["runways"][0]["availability"] > one["runways"][1]["availability"] == sites[-1]["availability"]
    assert sites[-1]["main_cause"] == "s_vert2"


@pytest.mark.parametrize("more", ["", "method: positioning\ntarget: 1"])
def test_the_report_has_a_map_and_a_table_and_claims_nothing(study, more):
    assert study(SMALL + more, "--out", "out").status == 0
    assert "(target)" in Path("out/map.svg").read_text("utf-8")
    assert len(list(csv.DictReader(Path("out/sites.csv").read_text("utf-8-sig").splitlines()))) == 6
    assert "claims: []" in Path("out/evidence.yaml").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (SMALL + "site: {latitude_deg: 0, longitude_deg: 0}", ":2: give either a grid or a site"),
        (SMALL + "sweep: eig", ":2: give either a grid or a sweep"),
        (SMALL + "runways: [{name: a, site: {latitude_deg: 0, longitude_deg: 0}}]", ":3: on a grid a runway end"),
        ("grid: {step_deg: 0.01}", ":1: the grid has 648,036,000 sites"),
        ("grid: {step_deg: 5, south_deg: 10, north_deg: 0}", ":1: south_deg lies north"),
        ("grid: {step_deg: 30}\nmethod: approaches\nheight_m: 600", "study.yaml: an approach must descend"),
    ],
)
def test_a_bad_map_is_refused_with_its_place(study, text, complaint):
    finished = study(text)
    assert (finished.status, complaint in finished.err) == (2, True)
