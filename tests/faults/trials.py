"""A faulty receiver for each trial. Most are those of the exact scenarios, flown from the trial's files."""

from dataclasses import replace

from gbas_ref.airborne import integrity, navigation, services, tracking
from gbas_ref.airborne.broadcast import Broadcast
from gbas_ref.airborne.tracking import Tracker
from gbas_ref.replay import receiver
from gbas_ref.vdb.messages import Type2
from tests.faults import attribute
from tests.faults.airborne import RECEIVER_FAULTS

_OF_THE_SCENARIOS = {fault.name: fault.apply for fault in RECEIVER_FAULTS}


def wrapping(owner, name, wrapper):
    """`wrapper` is given the original, and then the arguments."""
    original = getattr(owner, name)
    return attribute(owner, name, lambda *given, **named: wrapper(original, *given, **named))


def with_observations(change):
    def update(original, tracker, epoch):
        original(tracker, epoch._replace(observations=list(map(change, epoch.observations))))

    return wrapping(Tracker, "update", update)


def _assuming_a_type_2(accept, broadcast, time_s, message):
    accept(broadcast, time_s, message)
    if fas := broadcast.fas:
        broadcast._gbas_id = message.gbas_id
        place = {"latitude_deg": fas.ltp_latitude_deg, "longitude_deg": fas.ltp_longitude_deg, "height_m": 0}
        air = {"refractivity_index": 316, "scale_height_m": 7600, "refractivity_uncertainty": 33}
        rest = {"reference_receivers": 4, "accuracy_designator": "C", "gcid": 1, "magnetic_variation_deg": 0}
        accept(
            broadcast,
            time_s,
            Type2(gbas_id=message.gbas_id, sigma_vert_iono_gradient_m_per_m=0, **place, **air, **rest),
        )


def _shown_as_selected(row, output):
    return row(replace(output, service_type=output.service_type and output.selected_service_type))


def _without_prc(accept, broadcast, time_s, message):
    blocks = [replace(each, prc_m=0) for each in getattr(message, "measurements", ())]
    accept(broadcast, time_s, replace(message, measurements=tuple(blocks)) if blocks else message)


def _coasting_for_ever(followed, tracker, observation, change_m):
    track = followed(tracker, observation, change_m)
    track.coasting = False
    return track


def _with_a_wider_val(limits_at, *given):
    limits = limits_at(*given)
    return limits._replace(val_m=1.15 * limits.val_m)


_OWN = {
    "PRC not applied": wrapping(Broadcast, "accept", _without_prc),
    "loss of lock ignored": with_observations(lambda each: each._replace(lost_lock=False)),
    "a stale range kept after a slip": wrapping(Tracker, "_followed", _coasting_for_ever),
    "a Type 2 assumed": wrapping(Broadcast, "accept", _assuming_a_type_2),
    "the selected service type shown": wrapping(receiver, "_row", _shown_as_selected),
    "D_max 5% long": wrapping(
        navigation, "check_use_distance", lambda check, type_2, far_m: check(type_2, far_m / 1.05)
    ),
    "ephemeris bounds ignored": wrapping(
        integrity, "assess_approach", lambda assess, *given: assess(*given)._replace(unbounded=None)
    ),
    "VAL 15% wide": wrapping(integrity, "limits_at", _with_a_wider_val),
    "time-out of 3.7 s": attribute(services, "APPROACH_TIME_OUT_S", 3.7),
    "100 s smoothing over 60 s": attribute(tracking, "LONG_SMOOTHING_S", 60),
    "30 s smoothing over 60 s": attribute(tracking, "SHORT_SMOOTHING_S", 60),
}
FAULTY_RECEIVERS = _OF_THE_SCENARIOS | _OWN

# By a scenario that the trial holds. The first that it has decides.
FAILING = {
    "cycle-slip": "loss of lock ignored",
    "bad-crc": "CRC never checked",
    "another-station-and-a-database": "GBAS ID ignored",
    "invalid-sigma": "an invalid sigma read as 5.1 m",
    "smoothing-over-100-s": "100 s smoothing over 60 s",
    "smoothing-over-30-s": "30 s smoothing over 60 s",
    "heb-above-hpl": "HEB not applied",
    "faulted-receiver-levels": "H1 left out",
    "both-halves-needed": "each half taken as a set",
    "stale-corrections": "time-out of 3.7 s",
    "type-11-lost-below-200-ft": "time-out of 1.6 s",
    "solutions-part-vertically": "no DSIGMA",
    "just-beyond-d-max": "D_max 5% long",
    "vpl-passes-val-below-200-ft": "VAL 15% wide",
    "vpl-passes": "alert limits 4% wide",
    "lpl-passes": "alert limits 4% wide",
    "veb-passes-val-with-type-11": "P given to the last source",
    "veb-passes": "ephemeris bounds ignored",
    "leb-passes": "ephemeris bounds half a metre short",
    "fasval-do-not-use": "limits latched on selection",
    "unusable-gcid": "GCID ignored",
    "gcid-unusable": "GCID ignored",
    "no-fallback": "GCID ignored",
    "gcid-recovers": "GCID followed in the final stages",
    "fasval-recovers": "limits followed in the final stages",
    "faslal-recovers": "limits followed in the final stages",
    "approach-without-type-2": "a Type 2 assumed",
    "bad-fas-crc": "FAS CRC never checked",
    "database-approach": "Type 4 overrides the database",
    "unknown-additional-blocks": "numbered blocks refused",
    "messages-of-a-higher-service": "numbered blocks refused",
    "no-block-1": "block 1 needed",
    "station-without-block-3": "the selected service type shown",
    "weak-geometry": "no geometry screening",
    "code-carrier-divergence": "no divergence monitor",
    "positioning-": "positioning from any station",
    "fault-free": "PRC not applied",
}


def fault_for(scenario_names):
    """The name of a faulty receiver that fails a trial with these scenarios."""
    return next(fault for start, fault in FAILING.items() if any(each.startswith(start) for each in scenario_names))
