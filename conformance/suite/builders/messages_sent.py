"""Whether a recording shows a message type or an additional data block to be broadcast."""

from conformance.core.findings import Finding, Outcome
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.subjects.broadcast.features import block_numbers, blocks_sent, is_never_sent, type_2_is_known
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.b_3_6_7_ground_subsystem.test_b_3_6_7_4_1_3_slot_occupancy import SlotOccupancy
from conformance.suite.builders.recorded import STOPPED, Recorded

# A recorder seldom loses the same message in so many cycles.
_CYCLES_THAT_TELL = 3


def has_type(recorded: Recorded, kind: int) -> Finding:
    broadcast = recorded.broadcast
    if broadcast.sent(kind):
        return Finding(Outcome.PASS, f"Type {kind} is broadcast")
    if is_never_sent(broadcast, kind) and kind not in CORRECTION_TYPES and not broadcast.rules_out_loss:
        return Finding(
            Outcome.NOT_TESTED, f"no Type {kind} came, but the recording is too short to rule out loss", adverse=True
        )
    if not is_never_sent(broadcast, kind) or broadcast.first is None:
        heard = f"no {broadcast.cycle_frames} consecutive frames were received without loss"
        reason = "only as a test" if broadcast.all_heard else broadcast.recorder.without("frame") or heard
        was_due = broadcast.all_heard or broadcast.reception.frames_heard >= _CYCLES_THAT_TELL * broadcast.cycle_frames
        message = f"no normal Type {kind} is in the recording ({reason})"
        return Finding(Outcome.NOT_TESTED, message, adverse=was_due and kind != 3)
    if kind in CORRECTION_TYPES and _may_have_stopped(recorded):
        return Finding(Outcome.NOT_TESTED, STOPPED, adverse=True)
    if kind == 3 and not broadcast.check(SlotOccupancy).occupancy.faults:
        return Finding(Outcome.NOT_TESTED, "no Type 3 is in the recording, and no slot needed one")
    frames = f"{broadcast.reception.frames_heard:,} frames from {broadcast.first.place}"
    return Finding(Outcome.FAIL, f"no Type {kind} in {frames}, should be broadcast")


def _may_have_stopped(recorded: Recorded) -> bool:
    """With authentication, a station that ceases its corrections keeps its slots filled (B-3.6.7.3.1.1)."""
    broadcast = recorded.broadcast
    unhealthy = broadcast.catalogue["B-3.6.7.2.3.2.1"].parameters["unhealthy_gcid"]
    excused = 4 in blocks_sent(broadcast) or any(seen.item.gcid == unhealthy for seen in broadcast.station.type_2)
    return excused and not any(map(broadcast.sent, CORRECTION_TYPES))


def has_block(recorded: Recorded, number: int) -> Finding:
    tally, sent = Tally("Type 2 message"), number in blocks_sent(recorded.broadcast)
    for seen in recorded.broadcast.station.type_2:
        tally.checked += seen.count
        if number in block_numbers(seen.item):
            continue
        if sent or not type_2_is_known(recorded.broadcast):
            tally.leave_open(seen.burst, f"additional data block {number} is not in every Type 2", seen.count)
        else:
            tally.fail_all(seen.occurrences, f"Type 2 has no additional data block {number}, should have it")
    return recorded.finding(tally)


def either(*findings: Finding) -> Finding:
    """Where one is enough."""
    for outcome in (Outcome.PASS, Outcome.PARTIAL, Outcome.NOT_TESTED):
        if found := [each for each in findings if each.outcome == outcome]:
            return found[0]
    return Finding(Outcome.FAIL, ", or else ".join(each.message for each in findings))


def has_service_data(recorded: Recorded) -> Finding:
    """A receiver selects a station by a FAS block, or else by additional data block 1."""
    return either(has_type(recorded, 4), has_block(recorded, 1))
