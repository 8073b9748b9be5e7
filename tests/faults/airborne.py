"""Faulty receivers. Each names the scenarios that it must fail, as "set-up/scenario"."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from conformance.catalogue.loading import load_catalogue
from conformance.subjects.reference import airborne as adapter
from conformance.suite.receiver_scenarios.scenarios import all_scenarios
from gbas_ref.airborne import (
    approach,
    broadcast,
    corrections,
    integrity,
    navigation,
    position,
    services,
    sources,
    tracking,
)
from gbas_ref.airborne.broadcast import Broadcast
from gbas_ref.airborne.corrections import CorrectionStream
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.sources import SourceScreen
from gbas_ref.gnss.positions import geodetic
from gbas_ref.protocols import projection, smoothing
from gbas_ref.protocols.corrections import corrected_pseudo_range_m
from gbas_ref.vdb import blocks
from tests.faults import Fault, attribute, entry, got_through, rewrite


class ReceiverFault(NamedTuple):
    name: str
    cases: str
    apply: Callable


def settings(**changes):
    return attribute(adapter, "SETTINGS", replace(adapter.SETTINGS, **changes))


def thresholds(**changes):
    return settings(monitors=replace(adapter.SETTINGS.monitors, **changes))


def together(*changes):
    return lambda monkeypatch: [change(monkeypatch) for change in changes]


def refusing_type_2(condition):
    return rewrite(
        Broadcast._accept_type_2, "station.type_2 = message", f"station.type_2 = None if {condition} else message"
    )


def in_the_path(change):
    """Paths are cached, so the cache goes too."""
    return together(change, attribute(navigation, "_path_of", approach.ApproachPath))


def heliport_course_width(width_m):
    return in_the_path(attribute(approach, "HELIPORT_COURSE_WIDTH_M", width_m))


def each(template, values):
    return " ".join(template.format(value) for value in values)


OF_ANY_STATION = rewrite(
    Broadcast.accept, "self._stations[message.gbas_id]", "self._stations[message.gbas_id.replace('TS7L', 'TS7K')]"
)
LATE_BY_A_TENTH = attribute(services, "APPROACH_TIME_OUT_S", 3.6)
OFF_COURSE = approach.ApproachPath.deviations

MESSAGE_FAULTS = [
    ("CRC never checked", "gast-c/bad-crc gast-c/only-unusable-messages", attribute(blocks, "has_valid_crc", bool)),
    (
        "a block cut short ends the service",
        "gast-c/damaged-lengths",
        rewrite(
            Receiver.receive,
            "if message := verified_message(block):",
            "if len(block) < 10: self._broadcast = Broadcast(20001)\n        if message := verified_message(block):",
        ),
    ),
    (
        "test messages used",
        "gast-d/test-messages gast-a/only-unusable-messages-in-apv",
        rewrite(Broadcast.accept, "!= NORMAL_BLOCK", "not in (0xAA, 0xFF)"),
    ),
    ("only test messages refused", "gast-a/test-messages", rewrite(Broadcast.accept, "!= NORMAL_BLOCK", "== 0xFF")),
    (
        "numbered blocks refused",
        "gast-c/gras-stations-in-block-2 gast-c/unknown-additional-blocks",
        refusing_type_2("message.additional_blocks"),
    ),
    ("block 1 needed", "gast-c/no-block-1", refusing_type_2("not message.additional_block_1")),
    (
        "an unknown type ends the burst",
        "gast-c/unknown-message-types",
        rewrite(
            Receiver.receive,
            "if message := verified_message(block):",
            "if 9 in block[4:5]: return\n        if message := verified_message(block):",
        ),
    ),
    (
        "an unknown data set ends Type 4",
        "gast-c/unknown-data-set",
        rewrite(
            Broadcast._accept_type_4,
            "in message.data_sets:",
            "in message.data_sets * isinstance(message.data_sets[0], FasDataSet):",
        ),
    ),
    ("linked pairs ignored", "gast-c/linked-pairs", attribute(corrections, "SECOND_OF_PAIR", 2)),
    (
        "each half taken as a set",
        "gast-c/both-halves-needed",
        rewrite(CorrectionStream._whole_set, "flag == SINGLE or not blocks", "True"),
    ),
    (
        "halves joined whatever their Z-counts",
        "gast-c/halves-of-different-frames gast-d/halves-of-different-frames",
        attribute(corrections, "belong_together", lambda first, second: True),
    ),
    (
        "Type 11 applied to any ephemeris",
        "gast-d/type-11-lost-at-an-ephemeris-change gast-d/type-1-lost-at-an-ephemeris-change",
        attribute(SourceScreen, "_may_differ_in_iod", lambda *given: False),
    ),
    (
        "D_max 0.05% long",
        "gast-c/just-beyond-d-max",
        rewrite(navigation.check_use_distance, "1000 *", "1000.5 *"),
    ),
    ("D_max in miles", "gast-c/flying-out-past-d-max", rewrite(navigation.check_use_distance, "1000 *", "1852 *")),
    (
        "no limit read as zero",
        "gast-c/d-max-without-limit-near-the-station",
        rewrite(
            navigation.check_use_distance,
            "limit_km is not None and distance_m >= 1000 * limit_km",
            "distance_m >= 1000 * (limit_km or 0)",
        ),
    ),
    (
        "old corrections kept",
        "gast-c/newer-corrections gast-a/no-measurement-blocks gast-d/no-measurement-blocks-in-type-11 "
        "gast-d/one-set-of-satellites",
        rewrite(CorrectionStream.accept, "self.blocks = {block.ranging", "self.blocks = self.blocks | {block.ranging"),
    ),
    (
        "measurement type ignored",
        "gast-c/another-measurement-type",
        rewrite(CorrectionStream.accept, "message.measurement_type != L1_CA_CODE", "False"),
    ),
    (
        "an invalid sigma read as 5.1 m",
        "gast-c/invalid-sigma gast-d/invalid-sigma-in-type-1 gast-d/invalid-sigma-in-type-11",
        rewrite(
            CorrectionStream.accept,
            "    if blocks:\n",
            "    blocks = tuple(type(b)(**{k: 5.1 if v is None else v for k, v in vars(b).items()}) for b in blocks)\n"
            "    if blocks:\n",
        ),
    ),
    (
        "half a pair withdraws nothing",
        "gast-c/invalid-sigma-in-half-a-pair",
        rewrite(CorrectionStream.accept, " if source not in withdrawn", ""),
    ),
    (
        "half a pair keeps what it withdraws",
        "gast-c/invalid-sigmas-in-all-of-half-a-pair",
        rewrite(CorrectionStream.accept, "source not in withdrawn", "source in withdrawn"),
    ),
    (
        "GBAS ID ignored",
        "gast-c/another-station gast-a-database/another-station-and-a-database "
        "positioning/another-station-in-positioning",
        OF_ANY_STATION,
    ),
    (
        "positioning from any station",
        each("positioning/positioning-{}", ["not-provided", "without-block-1", "under-another-selector"]),
        together(
            rewrite(Broadcast._accept_type_2, "self._selector in (None, station.rsds)", "True"),
            rewrite(Broadcast.offers_positioning.fget, " and self.station.rsds == self._selector", ""),
        ),
    ),
    (
        "a position before any Type 2",
        "positioning/positioning-without-type-2 gast-c/approach-without-type-2",
        rewrite(adapter._report, "return report\n    names", 'return report | {"guidance": "full"}\n    names'),
    ),
]

TIME_OUT_FAULTS = [
    (
        "time-out of 3.6 s",
        "gast-c/stale-corrections gast-c/type-1-lost gast-a/corrections-lost gast-b/corrections-lost "
        "gast-d/type-1-lost-above-200-ft gast-d/type-11-lost-above-200-ft",
        LATE_BY_A_TENTH,
    ),
    (
        "time-out of 1.6 s",
        "gast-d/type-1-lost-below-200-ft gast-d/type-11-lost-below-200-ft",
        attribute(services, "GAST_D_LOW_TIME_OUT_S", 1.6),
    ),
    ("200 ft taken as 60 m", "gast-d/type-11-lost-below-200-ft", attribute(services, "GAST_D_LOW_HEIGHT_M", 60)),
    (
        "time-out of 7.6 s",
        "positioning/stale-type-1-in-positioning positioning/type-1-lost-in-positioning",
        attribute(services, "POSITIONING_TYPE_1_TIME_OUT_S", 7.6),
    ),
    (
        "time-out of 5.1 s",
        "positioning-101/stale-type-101-in-positioning positioning-101/type-101-lost-in-positioning",
        attribute(services, "POSITIONING_TYPE_101_TIME_OUT_S", 5.1),
    ),
    (
        "a pair as young as its second half",
        "gast-c/stale-first-half positioning/stale-first-half-in-positioning "
        "positioning-101/stale-first-half-of-type-101-in-positioning",
        rewrite(CorrectionStream._whole_set, "return first_half[0],", "return time_s,"),
    ),
    ("guidance ends with no alert", "gast-c/type-1-lost", rewrite(adapter._report, "output.alerts", "[]")),
]

APPROACH_FAULTS = [
    (
        "GCID ignored",
        each("gast-c/unusable-gcid-{}", "0567")
        + " gast-d/no-fallback-from-an-unhealthy-station "
        + each("gast-d/gcid-unusable-for-gast-d-{}", "01567"),
        rewrite(services.check_station_status, "raise ServiceUnavailableError(Alert.GCID)", "pass"),
    ),
    (
        "a station taken as healthy until it is heard",
        "gast-c/unhealthy-station-first-heard-in-the-final-stages",
        attribute(broadcast, "_NO_GCID", 1),
    ),
    (
        "GCID followed in the final stages",
        "gast-c/gcid-falls-in-the-final-stages gast-d/gcid-falls-in-the-final-stages "
        "gast-c/gcid-recovers-in-the-final-stages",
        rewrite(Broadcast._accept_type_2, "if self.final_stages:", "if False:"),
    ),
    (
        "limits followed in the final stages",
        each("gast-c/{}-in-the-final-stages", ["limits-fall", "fasval-recovers", "faslal-recovers"]),
        rewrite(Broadcast._accept_type_4, "self.final_stages and", "False and"),
    ),
    (
        "limits latched on selection",
        "gast-c/fasval-do-not-use gast-a/faslal-do-not-use",
        rewrite(Broadcast._accept_type_4, "self.final_stages and ", ""),
    ),
    (
        "limits of the first data set",
        "gast-c/another-approach-withdrawn",
        rewrite(
            Broadcast._accept_type_4,
            "= fas, message",
            "= replace(fas, faslal_m=getattr(message.data_sets[0], 'faslal_m', fas.faslal_m)), message",
        ),
    ),
    (
        "FAS CRC never checked",
        "gast-c/bad-fas-crc gast-c/fas-damaged-later gast-a-database/bad-fas-crc-in-the-database",
        rewrite(broadcast.has_good_fas_crc, "fas.mismatched_fas_crc_hex is None", "True"),
    ),
    (
        "the selector of the channel ignored",
        "gast-c/precision-approach-on-channel-20001 gast-b/apv-on-channel-20001 gast-c/deviations-on-channel-20001",
        rewrite(Broadcast._accept_type_4, "fas.reference_path_data_selector == self._selector", "True"),
    ),
    (
        "Type 4 overrides the database",
        each("gast-b-database/database-approach-on-channel-{}", [40000, 99999]),
        together(
            rewrite(Broadcast.accept, " and not self._from_database", ""),
            rewrite(Broadcast._accept_type_4, "== self._selector", "== 48"),
        ),
    ),
]

INTEGRITY_FAULTS = [
    (
        "RRC not applied",
        "gast-c/weighted-solution",
        rewrite(corrected_pseudo_range_m, "rrc_m_s * age_s", "0"),
    ),
    (
        "no tropospheric correction",
        "positioning/weighted-solution",
        rewrite(position.Solver._step, "corrected_m(tropo_m)", "corrected_m(0)"),
    ),
    (
        "GAST D weighted with σ_pr_gnd_D",
        "gast-d/weighted-solution gast-d/weights-of-gast-d",
        rewrite(position.Solver._model, "=block_30.sigma_pr_gnd_30_m", "=block_30.sigma_pr_gnd_d_m"),
    ),
    (
        "a rough latitude",
        "gast-c/weighted-solution-in-the-arctic",
        rewrite(geodetic, "z_m * major_m", "z_m / major_m"),
    ),
    (
        "a position predicted far ahead",
        "gast-c/fault-free-approach",
        rewrite(Receiver._predicted_position_m, "* (time_s - self", "* (time_s + self"),
    ),
    (
        "a singular geometry solved by least squares",
        "gast-c/singular-geometry",
        rewrite(
            projection.projection_matrix, "eigenvalues =", "return np.linalg.pinv(normal, 1e-9) @ weighted\n    _ ="
        ),
    ),
    (
        "ephemeris data kept for exactly 120 s",
        "gast-c/ephemeris-data-at-its-limit",
        rewrite(sources.is_fresh, "< EPHEMERIS", "<= EPHEMERIS"),
    ),
    ("speed left out of σ_iono", "gast-c/fault-free-levels", rewrite(position.Solver._step, "=self.speed_m_s", "=0")),
    (
        "H1 left out",
        "gast-c/faulted-receiver-levels gast-d/faulted-receiver-levels positioning/faulted-receiver-in-positioning",
        together(
            rewrite(integrity.assess_approach, ".level_m", ".h0_m"),
            rewrite(integrity.assess_positioning, ".level_m", ".h0_m"),
        ),
    ),
    (
        "alert limits 4% wide",
        "gast-b/vpl-passes-val gast-a-database/vpl-passes-the-val-of-a-database gast-c/vpl-passes-a-sloped-val "
        "gast-d/vpl-passes-val-below-200-ft gast-b/lpl-passes-lal gast-d/lpl-passes-a-sloped-lal",
        rewrite(integrity.assess_approach, "level_m < limit_m", "level_m < 1.04 * limit_m"),
    ),
    (
        "alert limits that never widen",
        "gast-c/inside-the-sloped-limits gast-c/off-course-to-the-right gast-c/off-course-above",
        rewrite(integrity.limits_at, "at.path_height_m, at.distance_m, at.off_course", "0, 0"),
    ),
    (
        "no lateral limit without vertical guidance",
        "gast-c/lpl-passes-lal-without-vertical-guidance",
        rewrite(navigation.Navigation.output, "alerts += (", "alerts = ("),
    ),
    (
        "a limit of zero read as none",
        "gast-c/lateral-limit-of-zero gast-b/vertical-limit-of-zero",
        rewrite(integrity.limits_at, "or 0.0", "or 99"),
    ),
    (
        "a FASVAL of zero read as 1 m",
        "gast-c/vertical-limit-of-zero-on-the-slope",
        rewrite(integrity.limits_at, "fasval_m or 0.0", "fasval_m or 1.0"),
    ),
    (
        "D_V taken from the VPL",
        "gast-d/fault-free-levels",
        together(settings(add_dual_solution_terms=True), rewrite(integrity.assess_approach, "+ added_v", "- added_v")),
    ),
    (
        "all of Type 2 frozen in the final stages",
        "gast-c/gradient-raised-in-the-final-stages",
        rewrite(Broadcast._accept_type_2, "message = replace(", "return replace("),
    ),
    (
        "VPL always for 3°",
        "gast-c/levels-on-a-steep-path",
        rewrite(navigation.Navigation.__post_init__, "self._path.glide_path_angle_deg", "3"),
    ),
    (
        "VPL doubled with four satellites",
        "gast-c/levels-with-four-satellites",
        rewrite(integrity.assess_approach, ".level_m + added_v_m", ".level_m * (1 + (len(fix.sources) == 4))"),
    ),
    (
        "σ_tropo for 10 m too low",
        "positioning/levels-in-an-uncertain-troposphere",
        rewrite(position.Solver._step, "height_m=height_m", "height_m=height_m - 10"),
    ),
    ("off course too soon", "gast-c/nearly-off-course", attribute(approach, "OFF_COURSE_FULL_SCALES", 1.85)),
    ("a heliport's course 37 m wide", "gast-c/nearly-off-a-heliport-course", heliport_course_width(37)),
    ("a heliport's course 39 m wide", "gast-c/off-a-heliport-course", heliport_course_width(39)),
    (
        "three reference receivers needed",
        "gast-c/two-reference-receivers",
        attribute(
            sources,
            "is_valid",
            lambda block, is_valid=sources.is_valid: is_valid(block) and block.b_values_m.count(None) < 2,
        ),
    ),
    (
        "off course below the path",
        "gast-c/far-below-the-path",
        rewrite(OFF_COURSE, "or vertical_deg", "or abs(vertical_deg)"),
    ),
    (
        "ephemeris data aged from its reception",
        "gast-c/old-ephemeris-data gast-d/old-ephemeris-data-in-type-11",
        rewrite(CorrectionStream.accept, "_note_ephemeris_data(applicable_s", "_note_ephemeris_data(time_s"),
    ),
    (
        "IOD ignored",
        "gast-c/station-changes-iod-first gast-c/aircraft-has-the-new-ephemeris-first",
        together(
            rewrite(sources.matching_state, " if broadcast_iod(source_id, state.iod) == block.iod", ""),
            rewrite(
                SourceScreen._passes_crc_check, "return data.iod == state.iod and", "return data.iod != state.iod or"
            ),
        ),
    ),
    (
        "ephemeris CRC never compared",
        "gast-c/wrong-ephemeris-crc gast-a/wrong-ephemeris-crc-in-type-101 gast-c/wrong-ephemeris-crc-from-the-start "
        "gast-d/wrong-crc-for-a-new-ephemeris",
        rewrite(SourceScreen._passes_crc_check, " and data.crc == crc", ""),
    ),
    ("a new IOD trusted", "gast-c/new-iod-before-its-crc", got_through.new_iod_trusted),
    ("an acquisition without end", "gast-c/new-satellite-without-its-crc", settings(acquisition_s=1e9)),
    (
        "P given to the last source",
        "gast-d/veb-passes-val-with-type-11",
        rewrite(CorrectionStream.accept, "message, blocks[0])", "message, blocks[-isinstance(message, Type11)])"),
    ),
    (
        "ephemeris bounds half a metre short",
        "gast-c/veb-passes-val gast-a/veb-passes-val-with-type-101 gast-d/leb-passes-lal",
        rewrite(integrity.assess_approach, "excess_m > 0", "excess_m > 0.5"),
    ),
    ("HEB not applied", "positioning/heb-above-hpl", rewrite(integrity.assess_positioning, "heb_m=heb_m", "heb_m=0")),
    ("smoothing over 97 s", "gast-c/smoothing-from-a-cold-start", attribute(tracking, "LONG_SMOOTHING_S", 97)),
    (
        "no smoothing during start-up",
        "gast-b/smoothing-from-a-cold-start",
        attribute(smoothing, "filter_weight", lambda _interval_s, _constant_s, age_s: 1 if age_s < 100 else 0.005),
    ),
    ("smoothing over 31 s", "gast-d/smoothing-over-30-s", attribute(tracking, "SHORT_SMOOTHING_S", 31)),
]

GUIDANCE_FAULTS = [
    (
        "deviations positive to the right",
        "gast-c/precision-approach-on-channel-39999 gast-a/apv-on-channel-39999 gast-c/deviations-on-channel-39999",
        rewrite(adapter._report, "deviations.lateral_m", "-deviations.lateral_m"),
    ),
    (
        "GAST C shown as GAST D",
        "gast-d/fallback-without-type-11 gast-d/station-without-block-3",
        rewrite(adapter._report, "output.service_type,", "output.selected_service_type,"),
    ),
    ("GAST D on any approach", "gast-d/approach-without-gast-d", entry(services._SUPPORTED, 1, "DCBA")),
    ("GAST D on an APV approach", "gast-d/approach-without-gast-c", entry(services._SUPPORTED, 0, "DCBA")),
    (
        "only today's designators",
        each("gast-c/approach-with-future-services-{}", "34")
        + " "
        + each("gast-d/gast-d-with-future-services-{}", "34"),
        attribute(services, "_SUPPORTED", {0: "BA", 1: "CBA", 2: "DCBA"}),
    ),
    (
        "guidance from the 100 s solution",
        "gast-d/position-from-type-11",
        rewrite(position.Solver._step, "(source.short or source.long)", "source.long"),
    ),
    (
        "no DSIGMA",
        each("gast-d/solutions-part-{}", ["vertically", "laterally", "with-no-satellite-to-spare"])
        + " gast-d/one-satellite-parts-the-solutions",
        thresholds(dsigma_threshold_m=99),
    ),
    ("no divergence monitor", "gast-d/code-carrier-divergence", thresholds(divergence_threshold_m_s=9)),
    (
        "divergence watched one way",
        "gast-d/code-carrier-divergence-the-other-way",
        rewrite(tracking.DivergenceMonitor.tripped.fget, "abs(self.rate_m_s)", "self.rate_m_s"),
    ),
    (
        "an angle of 0 read as 3°",
        "gast-c/deviations-on-a-level-path",
        in_the_path(rewrite(approach.ApproachPath.__init__, "radians(fas.glide_path_angle_deg", "radians(3")),
    ),
    ("no geometry screening", "gast-d/weak-geometry", thresholds(max_s_vert=99, max_s_vert_pair=99)),
    ("no RRFM", "gast-d/faulty-reference-receiver", thresholds(reference_receiver_threshold_m=99)),
]

# The equations' own vectors find these first, and then the scenario waits for them.
FAULTS_OF_EQUATIONS = [
    ReceiverFault("a Z-count never ahead", "gast-c/z-count-ahead-of-the-clock", got_through.z_count_never_ahead),
    ReceiverFault("GPS ends at 32", "gast-c/veb-of-the-last-gps-source", got_through.gps_ends_at_32),
]

RECEIVER_FAULTS = [
    ReceiverFault(*fault)
    for fault in (*MESSAGE_FAULTS, *TIME_OUT_FAULTS, *APPROACH_FAULTS, *INTEGRITY_FAULTS, *GUIDANCE_FAULTS)
] + FAULTS_OF_EQUATIONS

FAILED_SCENARIOS = {case.partition("/")[2] for fault in RECEIVER_FAULTS for case in fault.cases.split()}
FAILED_ELSEWHERE = {
    clause
    for scenario in all_scenarios(load_catalogue())
    if scenario.name in FAILED_SCENARIOS
    for clause in scenario.parts
}

FAULTS = [Fault("a receiver that alerts late", "GAEC C", "B-3.6.8.3.1.8.1 B-3.6.8.3.4.1", LATE_BY_A_TENTH)]
