"""A young filter is bounded or waits. One bad range, ephemeris or time tag costs that one thing, and is named."""

from dataclasses import replace

import numpy as np
import pytest

from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.settings import StartUpSettings
from gbas_ref.analysis.evaluation.baselines import check_baselines
from gbas_ref.batch.reasons import Reason
from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.rinex_writing import navigation_text
from tests.evaluation.outputs import table
from tests.evaluation.site import (
    ROVER_M,
    START_S,
    Site,
    high_column,
    noise,
    quiet_site,
    rows_of,
    worst_error_m,
    written,
    xyz,
)


def left_out(summary, *also):
    """Each notable reason's satellites, and the measurements that it cost."""
    spells = [each for each in summary.exclusions if each.reason.is_notable or each.reason in also]
    return {
        (column, reason): sum(each.epochs for each in spells if each[:2] == (column, reason))
        for column, reason, *_ in spells
    }


def keep(rover, count):
    """The satellites that are highest, whose ranges are shortest."""
    order = np.argsort(rover.code_m.max(axis=0))
    rover.code_m[:, order[count:]] = np.nan
    return order[:count]


def reacquire(rover, column):
    """As a low-cost receiver does: 40 m out at first, and right after some tens of seconds."""
    rover.code_m[290:300, column] = np.nan
    rover.code_m[300:, column] += 40 * np.exp(-np.arange(300) / 8)


def test_a_young_filter_waits_while_there_are_enough_settled_ones():
    site, rover = quiet_site()
    reacquire(rover, column := high_column(rover))
    air = site.fly(rover)
    assert left_out(air.flight.summary, Reason.YOUNG) == {(column, Reason.YOUNG): pytest.approx(240, abs=40)}
    assert np.nanmax(air.errors.vpe_m[:500]) < 0.05
    assert not air.errors.misleading.any()


@pytest.mark.parametrize("satellites", [4, 9])
def test_a_filter_stays_young_while_its_error_is_still_dying_away(satellites):
    site, rover = quiet_site()
    column = keep(rover, satellites)[0]
    rover.code_m[90:100, column] = np.nan
    rover.code_m[100:, column] += 40 * np.exp(-np.arange(500) / 100)
    assert not site.fly(rover).errors.misleading.any()


def test_a_young_filter_that_is_needed_has_a_sigma_that_bounds_it():
    site, rover = quiet_site()
    reacquire(rover, keep(rover, 4)[0])
    air = site.fly(rover)
    assert (air.flight.fixes.sources[300:] == 4).all()
    assert worst_error_m(air) > 40
    assert not air.errors.misleading.any()
    assert site.fly(rover, start_up=StartUpSettings(inflation=1, young_s=0)).errors.misleading.any()


@pytest.mark.parametrize(
    ("rows", "error_m", "reason"),
    [
        (np.s_[200:201], 30, Reason.WILD_CODE),
        (np.s_[200:201], 1e6, Reason.WILD_CODE),
        (np.s_[200:260], 299_792.458, Reason.MISFIT),
        (np.s_[:], 5000, Reason.MISFIT),
        (np.s_[:], 60, Reason.WILD_RANGE),
    ],
)
def test_one_bad_range_at_the_rover(rows, error_m, reason):
    site, rover = quiet_site()
    rover.code_m[rows, column := high_column(rover)] += error_m
    air = site.fly(rover)
    assert left_out(air.flight.summary) == {(column, reason): len(site.time_s[rows])}
    assert (air.flight.fixes.sources.min() >= 8, worst_error_m(air) < 0.1) == (True, True)


def test_five_ranges_that_disagree_give_no_position_and_say_so():
    site, rover = quiet_site()
    rover.code_m[:, keep(rover, 5)[0]] += 3000
    assert set(site.fly(rover).flight.alerts) == {Alert.RANGES_DISAGREE}


@pytest.mark.parametrize("receivers", [1, 3])
@pytest.mark.parametrize(
    ("error_m", "reason"),
    [
        (np.where(np.arange(600) == 200, 1e5, 0), Reason.STEP),
        (np.full(600, 5000), Reason.MISFIT),
        (np.clip(np.arange(600) - 300, 0, 200) * 0.5, Reason.DIVERGENCE),
    ],
    ids=["spike", "bias", "ramp"],
)
def test_one_bad_range_at_a_reference_is_not_blamed_on_the_survey(receivers, error_m, reason):
    site, rover = quiet_site(receivers=receivers)
    site.files[0].code_m[:, column := high_column(rover)] += error_m
    references, air = site.references(), site.fly(rover)
    check_baselines(references, site.navigation)
    assert (column, reason) in left_out(references[0].summary)
    assert {each for each, _ in left_out(references[0].summary)} == {column}
    assert (air.flight.fixes.sources.min() >= 8, air.errors.misleading.any()) == (True, False)


@pytest.mark.parametrize("where", ["rover", "reference"])
@pytest.mark.parametrize(("row", "error_s"), [(200, 0.3), (200, -0.01), (0, 0.3), (-1, -0.3)])
def test_one_wrong_time_tag_costs_its_epoch(where, row, error_s):
    site, rover = quiet_site()
    rover, site.files[0] = rows_of(rover, slice(None)), rows_of(site.files[0], slice(None))
    (rover if where == "rover" else site.files[0]).time_s[row] += error_s
    air = site.fly(rover)
    [remark] = (air.flight if where == "rover" else site.references()[0]).summary.remarks
    assert "do not fit its time tag" in remark
    assert (air.flight.fixes.sources >= 9).sum() >= 599
    assert worst_error_m(air) < 0.05


@pytest.mark.parametrize("where", ["rover", "reference"])
@pytest.mark.parametrize(("rows", "error_s"), [(np.s_[200:203], 0.3), (np.s_[200:205], 0.01), (np.s_[:30], -18)])
def test_a_run_of_wrong_time_tags_costs_those_epochs(where, rows, error_s):
    site, rover = quiet_site()
    rover, site.files[0] = rows_of(rover, slice(None)), rows_of(site.files[0], slice(None))
    spoilt_s = (rover if where == "rover" else site.files[0]).time_s[rows]
    spoilt_s += error_s
    air = site.fly(rover)
    [remark] = (air.flight if where == "rover" else site.references()[0]).summary.remarks
    assert (remark.startswith(f"{len(spoilt_s)} epochs"), "do not fit its time tag" in remark) == (True, True)
    assert (air.flight.fixes.sources >= 9).sum() >= 600 - len(spoilt_s)
    assert worst_error_m(air) < 0.05


@pytest.mark.parametrize("where", ["rover", "reference"])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda each: replace(each, time_s=each.time_s - 18), "18.000 s early, as they are when UTC is written"),
        (lambda each: replace(each, time_s=each.time_s + 0.1), r"0\.(099|10[01]) s late\. "),
        (lambda each: replace(each, carrier_m=-each.carrier_m), "carrier changes -1.00 times as much as its code"),
    ],
    ids=["utc", "late", "carrier-sign"],
)
def test_a_fault_of_the_whole_file_is_named_and_not_the_survey(where, spoil, cause):
    site = Site(seconds=40, receivers=1)
    rover = spoil(site.observe()) if where == "rover" else site.observe()
    site.files[0] = site.files[0] if where == "rover" else spoil(site.files[0])
    with pytest.raises(InputError, match=f"^{where}.*{cause}"):
        site.fly(rover)


def test_three_bad_ranges_are_not_taken_for_wrong_time_tags():
    site, rover = quiet_site()
    rover.code_m[:, np.argsort(rover.code_m.max(axis=0))[[0, 3, 5]]] += [80, -60, 45]
    flight = site.fly(rover).flight
    assert (len(flight.time_s), flight.summary.remarks) == (600, ())


def test_a_file_that_starts_as_the_receiver_acquires_does_not_mislead():
    site, rover = quiet_site()
    rover.code_m[:] += np.outer(np.exp(-np.arange(600) / 15), np.resize([22, -15, 12, -25, 18], rover.code_m.shape[1]))
    air = site.fly(rover)
    assert (air.errors.misleading.any(), (air.flight.fixes.sources > 0).all()) == (False, True)
    assert "still settling as the file starts" in air.flight.summary.remarks[0]
    assert air.flight.fixes.vpl_m[-1] == pytest.approx(site.fly(site.observe()).flight.fixes.vpl_m[-1], rel=1e-3)


@pytest.mark.parametrize("change", [{"health": 1}, {"accuracy": 96.0}])
def test_health_and_ura_are_honoured(change):
    site, rover = quiet_site()
    column = high_column(rover)
    sent = site.navigation.ephemerides
    site.navigation = Navigation(tuple(each._replace(**change) if each.prn == column + 1 else each for each in sent))
    assert left_out(site.fly(rover).flight.summary) == {(column, Reason.UNHEALTHY): 600}


@pytest.mark.parametrize("fault", ["mislabelled", "missing", "wrong-update"])
def test_one_bad_ephemeris_is_named(evaluate, tmp_path, fault):
    site = Site(interval_s=5, receivers=2, sigma_m=noise(0.05))
    rover, sent = site.observe(sigma_m=noise(0.05)), site.simulation.ephemerides
    prn = high_column(rover) + 1
    arguments = [*site.write(tmp_path), "--rover", written(rover, tmp_path), "--truth", xyz(ROVER_M)]
    faulty = {
        "mislabelled": [*sent, sent[prn % 30]._replace(prn=prn, sent=START_S - 1000, iode=7)],
        "missing": [each for each in sent if each.prn != prn],
        "wrong-update": [e._replace(m0=e.m0 + 1e-3) if e.prn == prn and e.sent > START_S else e for e in sent],
    }
    arguments[1].write_text(navigation_text(faulty[fault]))
    summary = evaluate(*arguments)
    assert (summary["solved_epochs"], summary["misleading_epochs"], summary["vpe95_m"] < 0.5) == (120, 0, True)
    assert any(f"G{prn:02}" in note and "ephemeris" in note for note in summary["notes"])
    blamed = {row["satellite"] for row in table("exclusions") if "ephemeris" in row["left_out_because"]}
    assert blamed <= {f"G{prn:02}"}


@pytest.mark.parametrize("offset_s", [0.3, -0.4])
def test_references_a_fraction_of_a_second_apart_are_aligned(evaluate, tmp_path, offset_s):
    site = Site(seconds=120, receivers=2, sigma_m=noise(0.001))
    rover = written(site.observe(sigma_m=noise(0.001)), tmp_path)
    site.time_s = site.time_s + offset_s
    site.files[1] = replace(site.observe(site.settings().antennas_m[1], noise(0.001)), path=site.files[1].path)
    summary = evaluate(*site.write(tmp_path), "--rover", rover, "--truth", xyz(ROVER_M))
    assert summary["solved_epochs"] >= 119
    assert summary["vpe95_m"] < 0.05
