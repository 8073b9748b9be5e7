"""A station passes a clause only for the constellations that were tried, and a fault of one of them fails it."""

from statistics import fmean

import pytest

from conformance.running.execution import plan_suite
from conformance.running.options import open_run, parse_run_options
from conformance.subjects.reference import Reference, ground
from conformance.suite.builders.constellations import OF_A_STATION
from conformance.suite.station_scenarios.cases import StationCase
from gbas_ref.ground.settings import Settings
from gbas_ref.ground.tracking import ReferenceReceiver
from gbas_ref.ranging_sources import constellation_of
from tests.faults.ground import composing, configured, each_correction, late, with_troposphere_model
from tests.glonass_mask import MASK, edition_with_mask
from tests.support import judge, verdicts

FAST_C, FAST_D = "--class=FAST C/G1G2G3/20/H", "--class=FAST D/G1G2G3/20/H"


def results(keys, *arguments):
    """Of "clause/case", in one run."""
    narrowed = [f"--{each}" for key in keys for each in "clause={} case={}".format(*key.split("/")).split()]
    return judge(*arguments, *narrowed, given=[Reference({"ground_station": ground.ground_station})])


def outcomes(keys, *arguments):
    cases = results(keys, *arguments)["cases"]
    return [cases[key]["outcome"] for key in keys]


def of_others(alter):
    """`alter(correction, time_s)` gives changes to the values of each GLONASS or SBAS source."""
    return each_correction(lambda each, time_s: alter(each, time_s) if each.source_id > 37 else {})


def labelled(**fields):
    """Other fields for each GLONASS or SBAS source."""

    def alter(_, corrected):
        altered = [each._replace(**fields) if each.source_id > 37 else each for each in corrected.corrections]
        return corrected._replace(corrections=altered)

    return composing(alter)


def on_its_own_clock(name):
    def alter(_, corrected):
        own = [
            each.combined
            for each in corrected.corrections
            if each.combined and constellation_of(each.source_id) == name
        ]
        means = {field: fmean(getattr(each, field) for each in own) for field in ("prc_m", "rrc_m_s")} if own else {}

        def adjusted(each):
            if not each.combined or constellation_of(each.source_id) != name:
                return each
            changes = {field: getattr(each.combined, field) - mean for field, mean in means.items()}
            return each._replace(combined=each.combined._replace(**changes))

        return corrected._replace(corrections=list(map(adjusted, corrected.corrections)))

    return composing(alter)


def both(*keys):
    return [key.format(name) for key in keys for name in ("with-glonass", "with-sbas")]


FAULTS = {
    "smooths some for 30 s": (
        of_others(lambda each, _: {"prc_m": each.combined.prc_30_m} if each.source_id % 2 else {}),
        both("B-3.6.7.2.2.3/prc-open-sky-{}-fast-d"),
    ),
    "reverses the B values": (
        of_others(lambda each, _: {"b_values_m": tuple(-value for value in each.combined.b_values_m)}),
        both("B-3.6.7.2.2.4/b-values-open-sky-{}-fast-d", "B-3.6.7.2.2.4.1/b-values-open-sky-{}-fast-d"),
    ),
    "models the troposphere": (of_others(with_troposphere_model), both("B-3.6.7.2.2.8/open-sky-{}-fast-d")),
    "sends a made-up IOD and CRC": (
        labelled(iod=200, ephemeris_crc=7),
        [
            "B-3.6.7.2.2.7/ephemeris-change-with-glonass-fast-d",
            "B-3.6.7.2.2.7/open-sky-with-sbas-fast-d",
            "B-3.6.4.2.3/broadcast-content-open-sky-with-sbas-type-1-fast-d",
            *both("B-3.6.4.2.4/broadcast-content-open-sky-{}-type-1-fast-d"),
        ],
    ),
    "alerts late": (
        late(3.5),
        both("B-3.6.7.3.3.1/step-{}-fast-d", "B-3.6.7.1.2.1.2.1.1/step-{}-fast-d", "B-3.6.7.3.3.2/step-{}-fast-d"),
    ),
    "changes over at once": (configured(change_over_s=0), ["B-3.6.7.2.2.2/delay-ephemeris-change-with-glonass-fast-d"]),
    "has sixteen channels": (
        composing(lambda _, corrected: corrected._replace(corrections=corrected.corrections[:16])),
        ["B-3.6.7.2.6.2/open-sky-with-glonass-fast-d", "B-3.6.7.2.6.4/open-sky-with-glonass-fast-d"],
    ),
    "keeps a clock for SBAS": (on_its_own_clock("SBAS"), ["B-3.6.7.2.2.3/prc-open-sky-with-sbas-fast-d"]),
}


def test_the_reference_passes_the_cases_that_the_faults_fail():
    keys = list(dict.fromkeys(key for _, each in FAULTS.values() for key in each))
    assert outcomes(keys, FAST_D) == ["partial" if key.startswith("B-3.6.7.3.3.2") else "pass" for key in keys]


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_of_one_constellation_fails_its_clauses(name, monkeypatch):
    apply, keys = FAULTS[name]
    apply(monkeypatch)
    assert outcomes(keys, FAST_D) == ["fail"] * len(keys)


def test_a_clock_for_glonass_alone_is_a_doubt_and_no_failure(monkeypatch):
    on_its_own_clock("GLONASS")(monkeypatch)
    keys = [f"B-3.6.7.2.2.3/{label}-open-sky-with-glonass-type-1" for label in ("prc", "rrc", "clock")]
    keys += ["B-3.6.7.2.2.4/b-values-open-sky-with-glonass-type-1", "B-3.6.7.3.3.1/step-with-glonass-type-1"]
    found = results(keys, FAST_C)
    assert {found["cases"][key]["outcome"] for key in keys} == {"pass"}
    assert [each["name"] for each in found["doubts"]] == ["glonass-on-its-own-clock"]


def test_type_11_may_keep_to_gps(monkeypatch):
    labelled(fit_for_gast_d=False)(monkeypatch)
    keys = ["B-3.6.7.2.6.4/open-sky-with-glonass-fast-d", "B-3.6.7.3.3.1/step-with-glonass-fast-d"]
    assert outcomes(keys, FAST_D) == ["pass", "pass"]


def test_type_11_may_smooth_sbas_for_100_s(monkeypatch):
    track = ReferenceReceiver.track

    def with_one_filter(self, *epoch):
        track(self, *epoch)
        for channel in (each for source_id, each in self.channels.items() if source_id > 37):
            channel.short_m, channel.short_rate_m_s = channel.long_m, channel.long_rate_m_s

    monkeypatch.setattr(ReferenceReceiver, "track", with_one_filter)
    assert outcomes(both("B-3.6.7.2.2.3/prc-open-sky-{}-fast-d"), FAST_D) == ["fail", "pass"]


CRC_CASES = [
    "B-3.6.4.2.3/crc-ephemeris-change-with-glonass-type-1",
    "B-3.6.7.2.2.2/broadcast-announcement-ephemeris-change-with-glonass-type-1-fast-c",
    "B-3.6.7.2.2.2/crc-ephemeris-faults-with-glonass-type-1",
]


@pytest.mark.parametrize(
    ("given", "held", "expected"),
    [(True, MASK, ["pass"] * 3), (True, None, ["fail"] * 3), (False, None, ["not-tested", "partial", "not-tested"])],
    ids=["right", "zero", "not-given"],
)
def test_the_glonass_crc_is_judged_only_with_the_users_mask(given, held, expected, monkeypatch, tmp_path):
    configured(glonass_ephemeris_mask=held)(monkeypatch)
    assert outcomes(CRC_CASES, FAST_C, *[edition_with_mask(tmp_path)] * given) == expected


def test_sources_that_are_never_corrected_show_nothing(monkeypatch):
    monkeypatch.setattr(Settings, "corrects", lambda _, source_id: source_id < 37)
    assert set(outcomes(both("B-3.6.7.2.2.8/open-sky-{}-type-1"), FAST_C)) == {"not-tested"}


def test_an_adapter_that_lists_no_sources_gets_only_gps():
    def of_gps(satellites, **rest):
        assert all(each["ranging_source_id"] < 37 for each in satellites)
        return ground.ground_station(satellites=satellites, **rest)

    subject = Reference({"ground_station": of_gps})
    del subject.description["ranging_sources"]
    found = judge("--class=FAST C/G1G2/0/H", "--class=FAST B/G1/0/H", "--clause=B-3.6.7.2.2.8", given=[subject])
    assert [verdicts(found, each)["B-3.6.7.2.2.8"] for each in ("FAST C", "FAST B")] == ["partial", "pass"]


def test_no_route_shows_a_clause_without_each_constellation_that_it_concerns():
    routes = {}
    with open_run(
        parse_run_options([FAST_D, "--class=FAST A/G1G2G3/20/H", "--clause=B-3.6.4", "--clause=B-3.6.7"])
    ) as run:
        for each in (each for each in plan_suite(run) if isinstance(each.case, StationCase)):
            covered = routes.setdefault((each.record.id, each.part.name, each.route), set())
            covered |= {each.case.constellation, *map(str.upper, each.case.lacks)}
    concerned = set()
    for (clause, part, route), covered in routes.items():
        key = clause if clause in OF_A_STATION else f"{clause}/{part}"
        concerned.add(key)
        # B-3.6.7.3.3.2 is never passed by a scenario, and SBAS has no ephemeris fault.
        assert covered >= set(OF_A_STATION.get(key, ())) or clause == "B-3.6.7.3.3.2", (clause, part, route)
    assert OF_A_STATION.keys() <= concerned
