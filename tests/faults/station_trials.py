"""A faulty station for each of the station's trials, with the cases that it must fail."""

import math
from dataclasses import replace

from gbas_ref.ground import channels, monitors
from gbas_ref.ground.messages import Composer
from gbas_ref.ground.settings import Thresholds
from gbas_ref.replay import station as replay
from tests.faults import attribute, entry
from tests.faults.ground import each_correction, late, packed, together, with_troposphere_model


def configured(**changes):
    def apply(monkeypatch):
        usual = replay.settings_for
        monkeypatch.setattr(replay, "settings_for", lambda set_up: replace(usual(set_up), **changes))

    return apply


def unmonitored(*names):
    return configured(thresholds=Thresholds(**dict.fromkeys(names, math.inf)), carrier_monitors=None)


def reordering_the_second_of_a_pair(monkeypatch):
    compose = Composer.compose

    def backwards(values):
        given = tuple(each for each in values if each is not None)
        return given[::-1] + values[len(given) :]

    def reordered(message):
        blocks = (replace(each, b_values_m=backwards(each.b_values_m)) for each in message.measurements)
        return replace(message, measurements=tuple(blocks))

    def composed(self, corrected):
        messages = compose(self, corrected)
        return [reordered(m) if m.message_type != 11 and m.additional_message_flag == 3 else m for m in messages]

    monkeypatch.setattr(Composer, "compose", composed)


TIME_TO_ALERT, MISSED_DETECTION = "B-3.6.7.1.2.1.2.1.1", "B-3.6.7.3.3.2"
FAULTY_STATIONS = {
    "corrections": (
        together(attribute(channels, "SHORT_SMOOTHING_S", 45), configured(change_over_s=110)),
        ["B-3.6.7.2.2.3/prc-open-sky", "B-3.6.7.2.2.2/delay-ephemeris-change"],
    ),
    "crowded-sky": (reordering_the_second_of_a_pair, ["B-3.6.7.2.2.9/crowded-sky"]),
    "changing-sky": (unmonitored("clock_jump_m"), ["B-3.6.7.1.3.1/changing-sky"]),
    "faulty-receiver": (
        together(each_correction(packed), configured(change_over_s=212)),
        ["B-3.6.4.2.4/order-faulty-receiver", "B-3.6.7.2.2.2/delay-ephemerides-change"],
    ),
    "faulty-satellites": (
        unmonitored("ephemeris_difference_m", "b_value_m", "code_step_m", "divergence_m_s"),
        [f"{TIME_TO_ALERT}/divergence", f"{TIME_TO_ALERT}/ephemeris-faults", f"{MISSED_DETECTION}/ephemeris-faults"],
    ),
    "broadcast-mismatch": (attribute(monitors, "FAST_D_DISAGREEMENT_S", 2), ["B-3.6.7.3.1.1/broadcast-mismatch"]),
    "out-of-slot": (attribute(monitors, "UNASSIGNED_SLOT_LIMIT_DBC", 1), ["B-3.6.7.3.1.2/out-of-slot"]),
    "excess-power": (configured(thresholds=Thresholds(excess_power_db=7)), ["B-3.6.7.3.1.3/excess-power"]),
    "gradients": (unmonitored(), ["B-3.6.7.3.4/gradient", "B-3.6.7.3.4/gradient-reversed"]),
    "wrong-orbits": (unmonitored(), [f"{MISSED_DETECTION}/stale-ephemeris", f"{MISSED_DETECTION}/manoeuvre"]),
    "corrections-with-glonass": (
        each_correction(lambda each, time_s: {"rrc_m_s": 0.0} if 38 <= each.source_id <= 61 else {}),
        ["B-3.6.7.2.2.3/rrc-open-sky-with-glonass"],
    ),
    "faulty-satellites-with-glonass": (
        unmonitored("code_step_m", "divergence_m_s"),
        [f"{TIME_TO_ALERT}/divergence-with-glonass"],
    ),
    "corrections-with-sbas": (
        each_correction(lambda each, time_s: with_troposphere_model(each, time_s) if each.source_id >= 120 else {}),
        ["B-3.6.7.2.2.8/open-sky-with-sbas"],
    ),
    "faulty-satellites-with-sbas": (
        unmonitored("code_step_m", "divergence_m_s"),
        [f"{TIME_TO_ALERT}/divergence-with-sbas"],
    ),
}
_BELOW_FAST_D = {name: each for name, each in FAULTY_STATIONS.items() if name not in ("gradients", "wrong-orbits")} | {
    "corrections": (
        together(attribute(channels, "LONG_SMOOTHING_S", 70), configured(change_over_s=110)),
        FAULTY_STATIONS["corrections"][1],
    ),
    # With three receivers, the one source of the second message moves by less than a bench may add.
    "crowded-sky": (
        together(reordering_the_second_of_a_pair, entry(replay._RECEIVERS, (1,), 4)),
        FAULTY_STATIONS["crowded-sky"][1],
    ),
    "faulty-satellites": (FAULTY_STATIONS["faulty-satellites"][0], FAULTY_STATIONS["faulty-satellites"][1][:2]),
    "broadcast-mismatch": (attribute(monitors, "DISAGREEMENT_S", 4), ["B-3.6.7.3.1.1/broadcast-mismatch"]),
}
_WITH_TYPE_101 = {TIME_TO_ALERT: "B-3.6.7.1.2.1.2.1.2", "B-3.6.4.2.4": "B-3.6.4.10.4"}


def _with_type_101(case):
    clause, _, name = case.partition("/")
    return f"{_WITH_TYPE_101.get(clause, clause)}/{name}"


BY_KIND = {
    "fast-d": FAULTY_STATIONS,
    "type-1": _BELOW_FAST_D,
    "type-101": {name: (apply, list(map(_with_type_101, cases))) for name, (apply, cases) in _BELOW_FAST_D.items()}
    | {
        "faulty-receiver": (configured(change_over_s=212), ["B-3.6.7.2.2.2/delay-ephemerides-change"]),
        "faulty-satellites-with-sbas": (late(7), ["B-3.6.7.1.2.1.2.1.2/acceleration-with-sbas"]),
    },
}
FAILED_ELSEWHERE = {case.partition("/")[0] for _, cases in FAULTY_STATIONS.values() for case in cases}
