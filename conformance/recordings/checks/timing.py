"""Frames, slots and bursts (B-3.6.3.1), and the SSID (B-3.6.3.3.1)."""

from dataclasses import replace

from conformance.recordings.judging import Asked, Check, Judge, tallied
from conformance.recordings.tally import Tally, at_most_partial
from conformance.running.cases import Finding, Outcome


def _finely_timed(tally: str) -> Judge:
    def judge(asked: Asked) -> Finding:
        clocks = asked.survey.span.clocks
        coarse = [clock.weakness for clock in clocks if not (clock.is_fine and clock.gives_slots)]
        finding = tallied(tally)(asked)
        if coarse and finding.outcome == Outcome.NOT_TESTED:
            return Finding(Outcome.NOT_TESTED, coarse[0])
        return at_most_partial(finding, f"in part of the recording, {coarse[0]}") if coarse else finding

    return judge


def _one_burst(asked: Asked) -> Finding:
    finding = asked.finding(asked.survey.slots.one_burst)
    if repeated := asked.survey.framer.repeated_lines:
        return at_most_partial(
            finding, f"a line repeats another, time and all, and was taken as the recorder's ({repeated})"
        )
    return finding


def _upkeep(asked: Asked) -> Finding:
    upkeep = asked.survey.slots.upkeep
    finding = asked.finding(upkeep)
    plot = asked.survey.timeline.slot_plot(upkeep.faults.first + upkeep.suspects.first)
    return replace(finding, details=finding.details | {"plot": plot}) if plot else finding


def _first_slot(asked: Asked) -> Finding:
    letters, uses = asked.survey.grid.letters, asked.survey.slots.uses
    own_slots = {ssid for ssid, slot, _ in uses if slot is not None and letters[slot] == ssid}
    tally = Tally("burst", "no burst has an SSID, with a known slot or slot group")
    for (ssid, slot, group), seen in uses.items():
        if ssid is None or (slot is None and not group):
            continue
        tally.checked += seen.count
        first = letters[(group & -group).bit_length() - 1]
        if group and ssid != first:
            tally.fail_all(seen, f"the SSID is {ssid}, should be {first}, the first assigned slot")
        elif slot is not None and letters[slot] < ssid:
            text = f"a burst in slot {letters[slot]} has SSID {ssid}, should be {letters[slot]} or earlier"
            tally.fail_all(seen, text)
        elif not group and ssid not in own_slots:
            tally.doubt(seen.first[0], "the SSID names a slot in which nothing was heard", seen.count)
        elif len(own_slots) > 1 and ssid != min(own_slots):
            reason = "the GBAS ID has several SSIDs; if they are several stations, choose one with --station ID/SSID"
            tally.doubt(seen.first[0], reason, seen.count)
    return asked.finding(tally)


def _length(asked: Asked) -> Finding:
    finding = asked.finding(asked.survey.occupancy.length)
    return at_most_partial(finding, "application data shows only that bursts are not too long")


CHECKS = (
    Check("B-3.6.3.1.1", _finely_timed("timing.on_grid"), of_any_block=True),
    Check("B-3.6.3.1.2", _one_burst, "one-burst", needs="slot", of_any_block=True),
    Check("B-3.6.3.1.2", tallied("slots.initiation"), "initiation", needs="slot", of_any_block=True),
    Check("B-3.6.3.1.2", _upkeep, "upkeep", needs="slot", of_any_block=True),
    Check("B-3.6.3.1.3.1", _finely_timed("timing.fit"), of_any_block=True),
    Check("B-3.6.3.1.3.2", _finely_timed("timing.start"), of_any_block=True),
    Check("B-3.6.3.2", _length, of_any_block=True),
    Check("B-3.6.3.3.1", _first_slot, "first-slot", of_any_block=True),
)
