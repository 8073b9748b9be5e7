"""Faulty ground stations."""

import math
from dataclasses import replace

from conformance.subjects.reference import ground as handler
from gbas_ref.ground import channels, combination, ephemerides, messages, monitors
from gbas_ref.ground.corrections import Corrector
from gbas_ref.ground.messages import Composer
from gbas_ref.ground.schedule import Scheduler
from gbas_ref.ground.settings import Thresholds
from gbas_ref.ground.station import Station
from tests.faults import Fault, attribute, rewrite


def configured(receivers=None, **changes):
    def apply(monkeypatch):
        original = handler.station_settings

        def changed(message_types, site, satellites):
            settings = original(message_types, site, satellites)
            return replace(settings, antennas_m=site["antennas_m"][: receivers or len(settings.antennas_m)], **changes)

        monkeypatch.setattr(handler, "station_settings", changed)

    return apply


def together(*changes):
    def apply(monkeypatch):
        for change in changes:
            change(monkeypatch)

    return apply


def composing(alter):
    """`alter(station, corrected)` changes each epoch's corrections before they become messages."""

    def apply(monkeypatch):
        broadcast = Station.broadcast
        monkeypatch.setattr(Station, "broadcast", lambda self, each, sender: broadcast(self, alter(self, each), sender))

    return apply


def late(delay_s, error_m=200):
    """For that long after a source should go, its last correction is sent on, with an error."""

    def alter(station, corrected):
        last = vars(station).setdefault("last_valid", {})
        now = {each.source_id: each for each in corrected.corrections}
        last |= {key: (corrected.time_s, each) for key, each in now.items() if each.combined}
        stale = {key: each for key, (time_s, each) in last.items() if 0 < corrected.time_s - time_s <= delay_s}
        for place, (key, each) in enumerate(stale.items()):
            wrong_m = each.combined.prc_m + error_m * (-1) ** place
            now[key] = each._replace(combined=each.combined._replace(prc_m=wrong_m, prc_30_m=wrong_m))
        return corrected._replace(corrections=list(now.values()), station_fault=corrected.station_fault and not stale)

    return composing(alter)


def each_correction(alter):
    """`alter(correction, time_s)` gives changes to a valid source's values."""

    def altered(each, time_s):
        return each._replace(combined=each.combined._replace(**alter(each, time_s))) if each.combined else each

    return composing(
        lambda _, corrected: corrected._replace(
            corrections=[altered(each, corrected.time_s) for each in corrected.corrections]
        )
    )


def withdrawing(chosen):
    """From 220 s into the fault-free scenario."""

    def alter(station, corrected):
        late_on = 346220 < corrected.time_s < 346226
        kept = [each for each in corrected.corrections if not (late_on and chosen(each.source_id))]
        return corrected._replace(corrections=kept)

    return composing(alter)


def keeping_the_first_wait(monkeypatch):
    epochs = handler._epochs

    def backdated(satellites, *rest):
        for each in satellites:
            for later in each["ephemerides"][2:]:
                later["received_s"] = each["ephemerides"][1]["received_s"]
        return epochs(satellites, *rest)

    monkeypatch.setattr(handler, "_epochs", backdated)


def silent_after_a_mismatch(monkeypatch):
    broadcast = Station.broadcast
    monkeypatch.setattr(
        Station, "broadcast", lambda self, *given: [] if self._broadcast_monitor.tripped else broadcast(self, *given)
    )


def unmonitored(*names):
    return configured(thresholds=Thresholds(**dict.fromkeys(names, math.inf)))


def with_troposphere_model(each, time_s):
    return {"prc_m": each.combined.prc_m + 2.3 / math.sin(math.radians(each.elevation_deg))}


def with_ionosphere_model(each, time_s):
    return {"prc_30_m": each.combined.prc_30_m + 1.5 * (1 + 16 * (0.53 - each.elevation_deg / 180) ** 3)}


def reordered_later(each, time_s):
    return {"b_values_m": each.combined.b_values_m[:: 1 if time_s % 1200 < 600 else -1]}


def packed(each, time_s):
    return {"b_values_m": tuple(value for value in each.combined.b_values_m if value is not None)}


def station(name, class_name, clauses, apply):
    return Fault(f"station-{name}", class_name, clauses, apply, only="ground_station")


ALERTS = "B-3.6.7.1.2.1.4.1 B-3.6.7.3.3.1 B-3.6.7.3.2.1"
CHANGE_OVER, CORRECTIONS = "B-3.6.7.2.2.2", "B-3.6.7.2.2.3"

FAULTS = [
    station("smooths-for-90-s", "FAST C", CORRECTIONS, attribute(channels, "LONG_SMOOTHING_S", 90)),
    station("smooths-type-11-for-33-s", "FAST D", CORRECTIONS, attribute(channels, "SHORT_SMOOTHING_S", 33)),
    station("sends-no-rate", "FAST C", CORRECTIONS, each_correction(lambda each, time_s: {"rrc_m_s": 0.0})),
    station(
        "ignores-a-receiver",
        "FAST C",
        CORRECTIONS,
        rewrite(combination._common_view, "range(len(trusted))", "range(len(trusted) - 1)"),
    ),
    station("models-the-troposphere", "FAST C", "B-3.6.7.2.2.8", each_correction(with_troposphere_model)),
    station("models-the-ionosphere", "FAST D", "B-3.6.7.2.2.8", each_correction(with_ionosphere_model)),
    station(
        "b-values-of-the-wrong-sign",
        "FAST D",
        "B-3.6.7.2.2.4 B-3.6.7.2.2.4.1",
        rewrite(combination.b_value_m, "return prc_m - (", "return -prc_m + ("),
    ),
    station("reorders-its-receivers", "FAST A", "B-3.6.4.10.4", each_correction(reordered_later)),
    station("closes-the-gap-of-a-lost-receiver", "FAST C", "B-3.6.4.2.4", each_correction(packed)),
    station(
        "reorders-the-second-of-a-pair",
        "FAST C",
        "B-3.6.7.2.2.9",
        rewrite(
            Composer._message,
            "    shared: dict",
            "    if flag == 3: sources = [each._replace(combined=each.combined._replace("
            "b_values_m=each.combined.b_values_m[::-1])) for each in sources]\n    shared: dict",
        ),
    ),
    station(
        "crc-of-the-last-source",
        "FAST A",
        "B-3.6.4.2.2 B-3.6.4.10.2",
        rewrite(Composer._message, "sources[0].ephemeris_crc", "sources[-1].ephemeris_crc"),
    ),
    station(
        "decorrelation-of-the-last-source",
        "FAST D",
        "B-3.6.4.11.2",
        rewrite(Composer._message, "(message_type, sources[0])", "(message_type, sources[-1])"),
    ),
    station("changes-over-at-119-s", "FAST C", CHANGE_OVER, configured(change_over_s=119.5)),
    station("changes-over-at-180-s", "FAST C", CHANGE_OVER, configured(change_over_s=180)),
    station(
        "ignores-a-changed-crc",
        "FAST C",
        CHANGE_OVER,
        rewrite(ephemerides.Ephemerides.update, "crc_of(source_id, newest, self._settings) != held.crc", "False"),
    ),
    station(
        "sends-the-new-iod-early",
        "FAST C",
        "B-3.6.7.2.2.7",
        rewrite(Corrector._correction, "held.iod", "held.new_iod or held.iod"),
    ),
    station(
        "has-eleven-channels",
        "FAST D",
        "B-3.6.7.2.6.2 B-3.6.7.2.6.3",
        composing(lambda _, corrected: corrected._replace(corrections=corrected.corrections[:11])),
    ),
    station(
        "sends-a-frame-late",
        "FAST C",
        "B-3.6.7.2.2.1",
        rewrite(Scheduler.frame, "time_s / FRAME_S - 1e-6", "time_s / FRAME_S + 1e-6"),
    ),
    station("sends-type-2-rarely", "FAST D", "B-3.6.7.2.1.1.5", configured(station_data_every_frames=21)),
    station("links-18-sources", "FAST C", "B-3.6.7.2.2.9.1", attribute(messages, "MOST_MEASUREMENTS", 17)),
    station("masks-at-7-degrees", "FAST C", "B-3.6.7.2.6.4", configured(mask_deg=7)),
    station(
        "flags-type-1-alone",
        "FAST D",
        "B-3.6.7.2.2.4.2",
        rewrite(
            messages._broadcast_sigma_m, "source.combined is None", "source.combined is None and message_type == 1"
        ),
    ),
    station(
        "empties-type-1-alone",
        "FAST D",
        "B-3.6.7.3.2.1",
        together(
            composing(lambda _, corrected: corrected._replace(station_fault=False)),
            configured(source_action="drop"),
            rewrite(
                Composer._message,
                "    shared: dict",
                "    if message_type == 11: sources = vars(self).setdefault('first', sources)\n    shared: dict",
            ),
        ),
    ),
    station(
        "keeps-a-faulty-receiver",
        "FAST C",
        "B-3.6.7.2.2.5",
        together(
            unmonitored("code_step_m", "carrier_step_m", "b_value_m"),
            each_correction(lambda each, time_s: {"b_values_m": (0, 0, 0, 0), "rrc_m_s": 0, "rrc_30_m_s": 0}),
        ),
    ),
    station("alerts-after-3.5-s", "FAST C", f"B-3.6.7.1.2.1.2.1.1 {ALERTS}", late(3.5)),
    station("alerts-after-6-s", "FAST A", "B-3.6.7.1.2.1.2.1.2", late(6)),
    station("detects-after-2-s", "FAST D", "B-3.6.7.3.3.2", late(2)),
    station("ignores-divergence", "FAST C", "B-3.6.7.3.3.1", unmonitored("code_step_m", "divergence_m_s")),
    station("ignores-acceleration", "FAST D", "B-3.6.7.3.3.2", unmonitored("carrier_step_m")),
    station("trusts-any-ephemeris", "FAST C", "B-3.6.7.3.3.1", unmonitored("ephemeris_difference_m", "b_value_m")),
    station(
        "stops-for-a-satellite",
        "FAST C",
        "B-3.6.7.3.3.1",
        together(
            configured(station_action="stop"), attribute(monitors, "receiver_failed", lambda _, suspect: bool(suspect))
        ),
    ),
    station("alerts-with-no-fault", "FAST C", "B-3.6.7.1.3.1", withdrawing(lambda source_id: True)),
    station("withdraws-a-sound-source", "FAST D", "B-3.6.7.1.3.2", withdrawing(lambda source_id: source_id == 19)),
    station("changes-over-in-turn-from-176-s", "FAST C", CHANGE_OVER, configured(change_over_s=176)),
    station("keeps-waiting-through-another-ephemeris", "FAST C", CHANGE_OVER, keeping_the_first_wait),
    station(
        "misleads-with-no-fault",
        "FAST D",
        "B-3.6.7.1.2.1.1.3",
        each_correction(lambda each, time_s: {"prc_30_m": each.combined.prc_30_m + 90 * (each.source_id == 7)}),
    ),
    station("falls-silent-with-authentication", "FAST D", "B-3.6.7.4.1.3", silent_after_a_mismatch),
    station("bears-a-mismatch-for-4-s", "FAST C", "B-3.6.7.3.1.1", attribute(monitors, "DISAGREEMENT_S", 4)),
    station("bears-a-mismatch-for-2-s", "FAST D", "B-3.6.7.3.1.1", attribute(monitors, "FAST_D_DISAGREEMENT_S", 2)),
    station(
        "sends-empty-messages-after-a-mismatch",
        "FAST D",
        "B-3.6.7.3.1.1",
        rewrite(
            Station.broadcast,
            "[] if mismatch else self._composer.compose(corrected)",
            "self._composer.compose(corrected._replace(station_fault=mismatch))",
        ),
    ),
    station(
        "sends-type-2-after-a-mismatch-without-authentication",
        "FAST C",
        "B-3.6.7.3.1.1",
        together(
            configured(authentication=False),
            rewrite(Station.broadcast, "and not self._settings.authenticates", "and False"),
        ),
    ),
]
