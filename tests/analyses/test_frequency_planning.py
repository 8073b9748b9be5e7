"""The choice of a channel (D 7.2.1.2, D 7.2.3, D 7.2.4). Distances are those of Tables D-4 and D-5."""

from pathlib import Path

import pytest
import yaml

from tests.analyses.budget_output import table, verdict

LINK = "{name: Approach, range_km: 43, erp_dbm: 48}"
VERTICAL = "{name: Vertical, polarization: vertical, range_km: 43, erp_dbm: 47}"
ILS = "{name: ILS 09, kind: ils, frequency_mhz: 111.9, distance_km: 0.5}"
TOWER = "{name: Tower, kind: com, frequency_mhz: 118.5, distance_km: 1}"
VOR = "{name: V, kind: vor, frequency_mhz: 114, distance_km: 200, coverage_km: 167, erp_dbm: 47}"
GBAS = "{name: G, kind: gbas, frequency_mhz: 115, distance_km: 60, coverage_km: 43, erp_dbm: 47, slots: ABC}"


@pytest.fixture
def siting(budget):
    def run(frequency_mhz, *neighbours, links=LINK, more=""):
        frequency = f"frequency_mhz: {frequency_mhz}\n" if frequency_mhz else ""
        return budget(f"kind: siting\nneighbours: [{', '.join(neighbours)}]\nlinks: [{links}]\n{frequency}{more}")

    return run


def statuses():
    return {each["clause"]: each["status"] for each in yaml.safe_load(Path("out/evidence.yaml").read_bytes())["claims"]}


def channels():
    return {float(row["Frequency (MHz)"]): row for row in table("channels")}


@pytest.mark.parametrize(
    ("frequency_mhz", "fm", "ils"),
    [
        (108.025, "not-met", "not-met"),
        (108.075, "not-met", "not-met"),
        (108.1, "partial", "not-met"),
        (112.0, "partial", "not-met"),
        (112.025, "partial", "partial"),
        (112.35, "partial", "partial"),
        (112.375, "partial", "met"),
    ],
)
def test_the_low_channels(siting, frequency_mhz, fm, ils):
    finished = siting(frequency_mhz)
    assert (statuses()["D-7.2.1.2"], statuses()["D-7.2.3"]) == (fm, ils)
    assert (finished.status, "112.025 MHz, and this" in finished.out) == (int(ils == "not-met"), ils == "not-met")


def test_few_fm_stations_lift_only_the_rule_for_fm(siting):
    assert siting(108.025, more="few_fm_stations: yes").status == 1
    assert (verdict("D-7.2.1.2"), verdict("D-7.2.3"), verdict("D-7.2.4")) == ("partial", "fail", "declared")


@pytest.mark.parametrize(
    ("frequency_mhz", "neighbour", "links", "clause", "status"),
    [
        (112.3, ILS, LINK, "D-7.2.3", "met"),
        (112.275, ILS, LINK, "D-7.2.3", "partial"),
        (112.025, ILS.replace("}", ", same_airport: no}"), LINK, "D-7.2.3", "met"),
        (112.3, ILS.replace("0.5", "0.19"), LINK, "D-7.2.3", "partial"),
        (112.3, ILS, f"{LINK.replace('48', '50')}, {VERTICAL}", "D-7.2.3", "met"),
        (112.3, ILS, LINK.replace("48", "50.1"), "D-7.2.3", "partial"),
        (112.3, ILS, f"{LINK}, {VERTICAL.replace('47', '47.1')}", "D-7.2.3", "partial"),
        (116.4, TOWER, LINK, "D-7.2.4", "met"),
        (116.425, TOWER, LINK, "D-7.2.4", "partial"),
    ],
)
def test_what_the_guidance_does_not_clear_needs_a_study(siting, frequency_mhz, neighbour, links, clause, status):
    assert siting(frequency_mhz, neighbour, links=links).status == 0
    assert statuses()[clause] == status


@pytest.mark.parametrize(
    ("neighbours", "links", "highest_mhz"),
    [([TOWER], LINK, 117.7), ([TOWER], f"{LINK}, {VERTICAL}", 116.9), ([], LINK, 117.2), ([], VERTICAL, 116.4)],
)
def test_communications_need_32_channels_or_64_with_a_vertical_component(siting, neighbours, links, highest_mhz):
    siting(None, *neighbours, links=links)
    assert max(mhz for mhz, row in channels().items() if "channels away" not in row["To settle"]) == highest_mhz


def test_the_free_channels_and_slots(siting):
    assert siting(None, VOR, GBAS).status == 0
    found = channels()
    assert (min(found), max(found), len(found)) == (112.025, 117.95, 238)
    taken = {mhz: row["Free slots"] for mhz, row in found.items() if row["Free slots"] != "ABCDEFGH"}
    assert taken == dict.fromkeys((113.975, 114, 114.025), "none") | dict.fromkeys((114.975, 115, 115.025), "DEFGH")
    assert not yaml.safe_load(Path("out/evidence.yaml").read_bytes())["claims"]


@pytest.mark.parametrize("frequency_mhz", [114.025, 114.05, 115, 115.025, 115.05])
@pytest.mark.parametrize("slots", ["cd", "[D, E]"])
def test_a_budget_passes_on_just_the_slots_that_are_listed_as_free(siting, frequency_mhz, slots):
    finished = siting(frequency_mhz, VOR, GBAS, more=f"slots: {slots}")
    wanted = set(filter(str.isalpha, slots.upper()))
    assert (finished.status == 0) == (wanted <= set(channels()[frequency_mhz]["Free slots"]))


def test_what_is_unknown_of_a_neighbour_is_not_counted_as_free(siting):
    siting(None, GBAS.replace(", slots: ABC", ""), VOR.replace(", erp_dbm: 47", ""))
    assert channels()[115]["Free slots"] == "none"
    assert channels()[114.05]["To settle"] == "the power of V is unknown"


def test_neighbours_of_one_name_are_each_judged(siting):
    assert siting(114, VOR, VOR.replace("distance_km: 200", "distance_km: 2000")).status == 1


@pytest.mark.parametrize("frequency_mhz", [113.28, 117.975])
def test_a_frequency_must_be_a_channel(siting, frequency_mhz):
    finished = siting(frequency_mhz)
    assert (finished.status, "is no channel" in finished.out) == (1, True)


@pytest.mark.parametrize(
    ("neighbour", "complaint"),
    [
        (ILS.replace("111.9", "113"), ":2: a neighbour of kind ils is from 108 to 112 MHz"),
        (VOR.replace("114", "120"), ":2: a neighbour of kind vor is from"),
        (VOR.replace("}", ", slots: A}"), ":2: slots has no meaning"),
        (VOR.replace("coverage_km: 167, ", ""), ":2: a neighbour of kind vor needs coverage_km"),
        (GBAS.replace("ABC", "A-C"), ":2: the slots must be letters"),
        (GBAS.replace("}", ", shares_slots: no}"), ":2: shares_slots contradicts"),
    ],
)
def test_a_bad_neighbour_is_refused_with_its_place(siting, neighbour, complaint):
    finished = siting(113, neighbour, more="slots: AB")
    assert (finished.status, complaint in finished.err) == (2, True)
