"""The example station's broadcast, in a form that a test can change one thing in."""

from dataclasses import replace
from functools import cache

from conformance.catalogue.targets import parse_target, with_observed
from conformance.running.collection import broadcast_checks
from conformance.subjects.broadcast.features import conditions_shown
from conformance.subjects.broadcast.files import BurstsInMemory
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast, Settings
from conformance.suite.builders.recorded import Recorded, recording_tests
from examples import make_recording as example
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb import messages
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.crc import message_crc

FRAMES = 64

encoded = cache(encode_message)
filler = cache(example.filler)
frame_messages = cache(example.frame_messages)


def sealed(covered):
    """A block with the right length and CRC for whatever it holds."""
    covered = covered[:5] + bytes([len(covered) + 4]) + covered[6:]
    return covered + message_crc(covered)


def patched(message, position, octets):
    covered = encoded(message)[:-4]
    return sealed(covered[:position] + octets + covered[position + len(octets) :])


def with_measurement(message, source, **changes):
    changed = (replace(each, **changes) if each.ranging_source_id == source else each for each in message.measurements)
    return replace(message, measurements=tuple(changed))


class Broadcast:
    """`slots` holds the messages, or ready-made bytes, of each frame and slot. Each method returns the broadcast."""

    def __init__(self, frames=FRAMES):
        self.class_name, self.conditions, self.ssid, self.fills = "FAST D", {}, "C", True
        self.frames = range(frames)
        self.slots = {
            (frame, slot): list(sent) for frame in self.frames for slot, sent in frame_messages(frame).items()
        }
        self._afterwards, self.settings = [], Settings(delay_ns=0)

    def judged_as(self, class_name=None, **conditions):
        self.class_name = class_name or self.class_name
        self.conditions |= {name.replace("_", "-"): value for name, value in conditions.items()}
        return self

    def stating(self, **settings):
        """What the user says of the recorder."""
        self.settings = replace(self.settings, **settings)
        return self

    def each(self, kind, change, frames=None):
        """`change(message, frame)` gives what is sent instead: a message, bytes, a list of them, or None."""
        for (frame, _), sent in self.slots.items():
            if frames is None or frame in frames:
                changed = [change(each, frame) if getattr(each, "message_type", 0) == kind else each for each in sent]
                sent[:] = [one for each in changed if each for one in (each if isinstance(each, list) else [each])]
        return self

    def set(self, kind, frames=None, **changes):
        return self.each(kind, lambda message, _: replace(message, **changes), frames)

    def patch(self, kind, position, octets, frames=None):
        return self.each(kind, lambda message, _: patched(message, position, octets), frames)

    def omit(self, kind, frames=None):
        return self.each(kind, lambda *_: None, frames)

    def add(self, message, frames, slot="D"):
        for frame in frames:
            self.slots.setdefault((frame, slot), []).append(message(frame) if callable(message) else message)
        return self

    def only_in(self, message, frames, slot):
        return self.omit(message.message_type).add(message, frames, slot)

    def lose(self, frames, slots="ABCDEFGH"):
        self.slots = {key: sent for key, sent in self.slots.items() if key[0] not in frames or key[1] not in slots}
        return self

    def sources(self, of_frame):
        self.each(1, lambda _, frame: example.type_1(frame, of_frame(frame)))
        return self.each(11, lambda _, frame: example.type_11(frame, of_frame(frame)))

    def source(self, kind, source, frames=None, **changes):
        return self.each(kind, lambda message, _: with_measurement(message, source, **changes), frames)

    def fas(self, **changes):
        return self.each(
            4, lambda each, _: replace(each, data_sets=(replace(each.data_sets[0], **changes), *each.data_sets[1:]))
        )

    def block_1(self, **changes):
        return self.each(
            2, lambda each, _: replace(each, additional_block_1=replace(each.additional_block_1, **changes))
        )

    def blocks(self, *blocks):
        return self.set(2, additional_blocks=blocks)

    def slot_group(self, letters):
        return self.blocks(example.TYPE_2.gast_d_parameters, messages.AdditionalBlock4(slot_group=letters))

    def burst(self, frame, slot, change):
        """`change(burst)` gives the bursts that are recorded instead."""
        start_ns = example.burst_start_ns(frame, slot)
        return self.every_burst(lambda burst: change(burst) if burst.gps_ns == start_ns else [burst])

    def every_burst(self, change):
        self._afterwards.append(change)
        return self

    def late(self, delay_ns, frame=None, slot="C"):
        def delayed(burst):
            return [replace(burst, gps_ns=burst.gps_ns + delay_ns)]

        return self.every_burst(delayed) if frame is None else self.burst(frame, slot, delayed)

    def bursts(self):
        bursts = []
        for (frame, slot), sent in sorted(self.slots.items()):
            data = b"".join(each if isinstance(each, bytes) else encoded(each) for each in sent)
            if data := data + (filler(len(data)) if self.fills else b""):
                bursts.append(TimedBurst(example.burst_start_ns(frame, slot), self.ssid, data))
        for change in self._afterwards:
            bursts = [changed for burst in bursts for changed in change(burst)]
        return bursts

    def findings(self, catalogue, *recordings):
        """`recordings` are lists of bursts, which stand for its own."""
        files = [BurstsInMemory(each) for each in recordings or [self.bursts()]]
        survey = self.survey = RecordedBroadcast(files, catalogue, self.settings, broadcast_checks())
        target = parse_target(self.class_name, self.conditions)
        settled = with_observed(target, conditions_shown(survey, target.conditions.get("positioning") is False))
        return {
            (record.id, check.part): check.finding(Recorded(survey, record, settled))
            for record in catalogue
            for check in recording_tests(record, settled)
        }


def fast_d(frames=FRAMES):
    return Broadcast(frames)


def fast_c(frames=FRAMES):
    """In slot C alone, without authentication."""
    broadcast = Broadcast(frames).judged_as("FAST C").lose(range(frames), "D").set(2, gcid=1, additional_blocks=())
    broadcast.fills = False
    approach = replace(example.NORTHBOUND, approach_performance_designator=1, reference_path_id="G36A")
    return broadcast.add(replace(example.TYPE_4, data_sets=(approach,)), range(3, frames, 20), "C")


def as_type_101(message, _=None):
    return messages.Type101(**(vars(message) | {"message_type": 101, "has_b_values": True}))


def fast_a(frames=FRAMES):
    """With Type 101, and no Type 4."""
    return fast_c(frames).judged_as("FAST A").omit(4).each(1, as_type_101)


def linked(count=20, split=10, frames=FRAMES):
    """FAST D in slots C to F, with Type 1 in C and E, and Type 11 in D and F."""
    broadcast = fast_d(frames).slot_group("CDEF").omit(1).omit(11)
    sources = tuple(range(1, count + 1))
    for flag, slots, half in ((1, "CD", sources[:split]), (3, "EF", sources[split:])):
        for slot, make in zip(slots, (example.type_1, example.type_11), strict=True):
            for frame in broadcast.frames:
                broadcast.add(_half(make, frame, half, flag), [frame], slot)
    return broadcast


@cache
def _half(make, frame, sources, flag):
    return replace(make(frame, example.in_turn(frame, sources)), additional_message_flag=flag)


def outcomes(findings, parts):
    """`parts` is a list of CLAUSE or CLAUSE/PART, with spaces between."""
    keys = {part: (*part.split("/"), "clause")[:2] for part in parts.split()}
    return {part: str(findings[key].outcome) if key in findings else "not-applicable" for part, key in keys.items()}


def failures(findings, catalogue):
    failed = {key: each.message for key, each in findings.items() if each.outcome == "fail"}
    return {key: message for key, message in failed.items() if catalogue[key[0]].level == "shall"}
