"""From a receiver's log of messages to a finding. None is a pass, since no log shows a level or a frequency."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from conformance.core.findings import Finding, Outcome, counted, undecided
from conformance.subjects.trial_logs.message_log import MessageLog
from conformance.suite.vdb_trials.conditions import CONTROL, OFF_CHANNEL, RATE
from conformance.suite.vdb_trials.counting import Tried, is_shown_low_enough, is_shown_too_high, reception_of
from conformance.suite.vdb_trials.trial import VdbTrial
from gbas_ref.analysis.binomial import CONFIDENCE_TO_PASS

# No class has more counts than this, and any one of them can fail the receiver.
_COUNTS = 32
# A log may be this much shorter than the play, for the time to acquire and for what was still on its way.
_ENDS_IN_LOOPS = 2


def worst(findings: Iterable[Finding]) -> Finding:
    return min(findings, key=lambda each: (each.outcome is not Outcome.FAIL, not each.adverse))


class LoggedLoop:
    def __init__(self, trial: VdbTrial, log: MessageLog) -> None:
        self.trial, self._log = trial, log
        self._reception = reception_of(log.blocks, trial.desired, trial.loop_s)
        self._rate = trial.catalogue[RATE].limit("message_failure_rate", "fraction").value

    def finding(self, types: Sequence[int], control: "LoggedLoop | None") -> Finding:
        """`control` is the log of the undisturbed trial, which shows that the bench works."""
        if self.trial.name == CONTROL:
            finding = self._undisturbed
        elif self.trial.condition.slots:
            finding = self._disturbed(types, control)
        else:
            finding = self._off_channel(control)
        if finding.outcome is Outcome.PARTIAL and not finding.adverse and self._ends_early:
            cause = f"the log spans only {self._reception.span_s:.0f} s, so the receiver may have lost the signal"
            finding = replace(finding, message=f"{finding.message}; {cause}", adverse=True)
        shown = {"input": {"trial": self.trial.name}, "injected": self.trial.injected}
        return replace(finding, details=shown if finding.outcome is Outcome.FAIL else {}, remarks=self._remarks())

    @property
    def _ends_early(self) -> bool:
        """The count ends with the last message, so it misses a receiver that goes deaf for good."""
        least_s = self.trial.duration_s - _ENDS_IN_LOOPS * self.trial.loop_s
        return bool(self._reception.logged) and self._reception.span_s < least_s

    @cached_property
    def _undisturbed(self) -> Finding:
        if not self._reception.logged:
            return replace(undecided(f"the log of {CONTROL} has none of its messages; check the bench"), adverse=True)
        return self._of_type(self.trial.condition.types[0])

    @property
    def _shows_a_working_bench(self) -> bool:
        return self._undisturbed.outcome is Outcome.PARTIAL and not self._undisturbed.adverse

    def _disturbed(self, types: Sequence[int], control: "LoggedLoop | None") -> Finding:
        if self._reception.logged:
            finding = worst(map(self._of_type, types))
        elif self._log.damaged_lines:
            return self._unreadable
        else:
            message = f"in {self.trial.name}, the receiver logged none of the station's messages"
            is_other_type = control is not None and types[0] not in control.trial.condition.types
            finding = Finding(Outcome.FAIL, message, refusal=is_other_type)
        if finding.outcome is Outcome.FAIL and not (control and control._shows_a_working_bench):
            message = f"too many messages failed in {self.trial.name}, but the cause needs a good log of {CONTROL}"
            return replace(undecided(message), adverse=True)
        return finding

    def _of_type(self, kind: int) -> Finding:
        tried, name, rate = self._reception.tried(kind), self.trial.name, self._rate
        lost = [each for each in tried if each.is_lost]
        count = f"in {name}, {len(lost):,} of {len(tried):,} Type {kind} messages failed"
        if lost and is_shown_too_high(tried, rate, _COUNTS) and self._log.damaged_lines < len(lost) / 2:
            never = all(logged != kind for logged, _ in self._reception.logged)
            message = f"{count}{self._where(lost)}, and at most {rate:g} of them may, {self._on_trust}"
            return Finding(Outcome.FAIL, message, refusal=never and kind == self.trial.condition.types[0])
        if len(lost) > rate * len(tried):
            cause = "which is too many, but chance, damaged lines or one outage of the bench could explain it"
            return Finding(Outcome.PARTIAL, f"{count}, {cause}; play it again, for longer", adverse=True)
        if len(self._reception.logged) < len(self.trial.desired) / 2:
            message = f"the log of {name} has only {counted(len(self._reception.logged), 'message')} of the station"
            return Finding(Outcome.PARTIAL, message, adverse=True)
        if not self._reception.is_timed:
            reason = "but the log has no times that follow the loop, so more may have been sent"
        elif tried and is_shown_low_enough(tried, rate):
            reason = f"so the failure rate is at most {rate:g}; the level and frequency on the bench need a declaration"
        else:
            reason = f"but to show a rate of {rate:g} it must be played for {self._least_play_s(kind):,} s or more"
        return Finding(Outcome.PARTIAL, f"{count}, {reason}")

    def _off_channel(self, control: "LoggedLoop | None") -> Finding:
        put_out = [each for each in self._log.blocks if each.gbas_id in self.trial.gbas_ids[1:]]
        if not self.trial.catalogue[OFF_CHANNEL].limit("off_channel_messages", "messages").allows(len(put_out)):
            signal = self.trial.condition.undesired[self.trial.gbas_ids.index(put_out[0].gbas_id or "") - 1]
            return Finding(Outcome.FAIL, f"the receiver put out {counted(len(put_out), 'message')}, first of {signal}")
        if self._log.damaged_lines:
            return self._unreadable
        if not (control and control._shows_a_working_bench):
            return undecided(f"an empty log of {self.trial.name} shows nothing without a good log of {CONTROL}")
        channels = counted(len(self.trial.condition.undesired), "channel")
        return Finding(Outcome.PARTIAL, f"nothing was put out from the nearest {channels}; the rest were not tried")

    @property
    def _unreadable(self) -> Finding:
        message = f"the log of {self.trial.name} has damaged lines, which may be the messages that decide it"
        return replace(undecided(message), adverse=True)

    def _where(self, lost: Sequence[Tried]) -> str:
        slots = "".join(sorted({each.burst.slot for each in lost}))
        return f", all in slots {slots}" if slots != self.trial.condition.slots else ""

    @property
    def _on_trust(self) -> str:
        lowest, highest = self.trial.level_range_dbm
        return f"if the generator was clean, on frequency, and gave the station {lowest:g} to {highest:g} dBm"

    def _least_play_s(self, kind: int) -> int:
        """With no failure, and two more loops for the ends that are not counted."""
        messages = math.log(1 - CONFIDENCE_TO_PASS) / math.log(1 - self._rate)
        in_loop = sum(kind in each.blocks for each in self.trial.desired)
        return math.ceil((math.ceil(messages / in_loop) + 2) * float(self.trial.loop_s))

    def _remarks(self) -> list[str]:
        name, own_id = self._log.path.parent.name, self.trial.gbas_ids[0]
        sent = b"".join(each.data for each in self.trial.desired)
        unsent = sum(data not in sent for data in {each.data for each in self._log.blocks if each.gbas_id == own_id})
        remarks = [f"the log of {name} has {counted(unsent, 'message')} that the station never sent"] if unsent else []
        damaged = self._log.damaged_lines
        return remarks + ([f"the log of {name} has {counted(damaged, 'damaged line')}"] if damaged else [])
