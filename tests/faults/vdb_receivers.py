"""Receivers that only a trial can fail. tests/trials runs them."""

from dataclasses import replace

import numpy as np

from gbas_ref.airborne.receiver import Receiver
from gbas_ref.iq.channel import Channel
from gbas_ref.iq.demodulator import demodulate
from gbas_ref.replay import receiver
from tests.faults import attribute

_RECEIVE = Receiver.receive


def _with_room_for_four_bursts(self, time_s, data, slot):
    """Whoever's they are, it keeps only the first of each frame."""
    frame, count = getattr(self, "in_frame", (None, 0))
    self.in_frame = (time_s // 0.5, count + 1 if frame == time_s // 0.5 else 1)
    if self.in_frame[1] <= 4:
        _RECEIVE(self, time_s, data, slot)


# The clause, the trial that fails it, and the fault
IN_FLIGHT = [
    ("B-3.6.8.2.2.4", "gast-d-messages", attribute(Receiver, "receive", _with_room_for_four_bursts)),
    (
        "D-7.17.5",
        "gast-d-messages",
        attribute(receiver, "SETTINGS", replace(receiver.SETTINGS, authentication=False)),
    ),
]


def reference(samples, channel):
    return list(demodulate([samples], channel))


def narrow_capture(samples, channel):
    return [each for each in reference(samples, channel) if abs(each.carrier_offset_hz) < 400]


def keen_squelch(samples, channel):
    """It drops a burst whose EVM is above 3%."""
    return [each for each in reference(samples, channel) if each.measurements.error_power < 0.03**2]


def no_channel_filter(samples, channel):
    """It takes 28 000 samples a second, so its neighbours fold into the channel."""
    mixer = np.exp(-2j * np.pi * channel.offset_hz / 28_000 * np.arange(len(samples) // 12))
    return reference(samples[::12] * mixer, Channel(28_000))


def gain_of_an_earlier_slot(slots_earlier):
    """Its converter has six bits, and its gain suits what was on the air then."""

    def listen(samples, channel):
        slots = samples.reshape(64, -1)
        steps = np.roll(np.abs(slots).max(axis=1, keepdims=True), slots_earlier) / 32 + 1e-9
        return reference((np.round(slots / steps) * steps).ravel(), channel)

    return listen


def drawn_to_the_next_channel(samples, channel):
    return reference(samples, channel) or reference(samples, Channel(336_000, channel.offset_hz + 25_000))


def deaf_in_slot_h(samples, channel):
    return [each for each in reference(samples, channel) if each.start_s % 0.5 < 0.43]


def _either_side(khz):
    return [f"vdb-against-{kind}-{khz}-khz-{side}" for kind in ("vdb", "vor") for side in ("above", "below")]


# Each receiver, with the trials that fail it, by the last digits of B-3.6.8.2.2.n
ON_A_GENERATOR = {
    "deaf in slot H": (deaf_in_slot_h, {"3": ["vdb-undisturbed"]}),
    "narrow capture": (narrow_capture, {"2": ["vdb-carrier-above", "vdb-carrier-below"]}),
    "gain from the last frame": (gain_of_an_earlier_slot(8), {"3": ["vdb-level-steps"]}),
    "gain from the last slot": (
        gain_of_an_earlier_slot(1),
        {
            "4": ["vdb-slots-aceg", "vdb-slots-bdfh"],
            "4.1": ["vdb-slots-aceg-type-101", "vdb-slots-bdfh-type-101"],
            "5.1": ["vdb-slots-aceg", "vdb-slots-bdfh"],
        },
    ),
    "keen squelch": (keen_squelch, {"5.1": ["vdb-against-vdb-co-channel"], "5.2": ["vdb-against-vor-co-channel"]}),
    "no filter": (no_channel_filter, {"6.1": _either_side(25), "6.2": _either_side(50), "6.3": _either_side(75)}),
    "drawn to the next channel": (drawn_to_the_next_channel, {"7": ["vdb-off-channel"]}),
}

FAILED_ELSEWHERE = [
    *(clause for clause, *_ in IN_FLIGHT),
    *(f"B-3.6.8.2.2.{digits}" for _, failed in ON_A_GENERATOR.values() for digits in failed),
]
