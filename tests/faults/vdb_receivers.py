"""Receivers that only a trial can fail. tests/trials runs them."""

from dataclasses import replace

from gbas_ref.airborne.receiver import Receiver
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
        "gast-d-slot-group",
        attribute(receiver, "SETTINGS", replace(receiver.SETTINGS, authentication=False)),
    ),
]

FAILED_ELSEWHERE = [clause for clause, *_ in IN_FLIGHT]
