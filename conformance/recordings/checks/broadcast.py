"""Which messages and additional data blocks are broadcast, and how often (B-3.6.1.1, B-3.6.7.2.1.1, B-3.6.7.2.3)."""

from dataclasses import replace

from conformance.recordings.features import block_numbers, blocks_sent, is_never_sent, type_2_is_known
from conformance.recordings.framing import CORRECTION_TYPES
from conformance.recordings.judging import Asked, Check, Judge
from conformance.recordings.rules.rule import STOPPED
from conformance.recordings.tally import Tally, at_most_partial, combined
from conformance.running.cases import Finding, Outcome

_TABLE_B_75A = "B-3.6.7.2.1.1.1"


def _number(name: str) -> int:
    return int(name.partition("-")[2])


def has_type(asked: Asked, kind: int) -> Finding:
    survey = asked.survey
    if survey.sent(kind):
        return Finding(Outcome.PASS, f"Type {kind} is broadcast")
    if not is_never_sent(survey, kind) or survey.first is None:
        heard = f"no {survey.cycle_frames} frames running were heard whole"
        reason = "only as a test" if survey.all_heard else survey.without("frame") or heard
        return Finding(Outcome.NOT_TESTED, f"no normal Type {kind} is in the recording ({reason})")
    if kind in CORRECTION_TYPES and _may_have_stopped(asked):
        return Finding(Outcome.NOT_TESTED, STOPPED)
    if kind == 3 and not survey.occupancy.occupancy.faults:
        return Finding(Outcome.NOT_TESTED, "no Type 3 is in the recording, and no slot needed one")
    text = f"no Type {kind} in {survey.reception.frames_heard:,} frames from {survey.first.place}, should be broadcast"
    return Finding(Outcome.FAIL, text)


def _may_have_stopped(asked: Asked) -> bool:
    """With authentication, a station that ceases its corrections keeps its slots filled (B-3.6.7.3.1.1)."""
    survey = asked.survey
    unhealthy = survey.catalogue["B-3.6.7.2.3.2.1"].parameters["unhealthy_gcid"]
    excused = 4 in blocks_sent(survey) or any(seen.item.gcid == unhealthy for seen in survey.station.type_2)
    return excused and not any(map(survey.sent, CORRECTION_TYPES))


def has_block(asked: Asked, number: int) -> Finding:
    tally, sent = Tally("Type 2 message"), number in blocks_sent(asked.survey)
    for seen in asked.survey.station.type_2:
        tally.checked += seen.count
        if number in block_numbers(seen.item):
            continue
        if sent or not type_2_is_known(asked.survey):
            tally.doubt(seen.burst, f"additional data block {number} is not in every Type 2", seen.count)
        else:
            tally.fail_all(seen.sightings, f"Type 2 has no additional data block {number}, should have it")
    return asked.finding(tally)


def _has(asked: Asked, name: str) -> Finding:
    return (has_type if name.startswith("type") else has_block)(asked, _number(name))


def _either(*findings: Finding) -> Finding:
    """Where one is enough."""
    for outcome in (Outcome.PASS, Outcome.PARTIAL, Outcome.NOT_TESTED):
        if found := [each for each in findings if each.outcome == outcome]:
            return found[0]
    return Finding(Outcome.FAIL, ", or else ".join(each.message for each in findings))


def _listed(asked: Asked, key: str) -> list[str]:
    return list(asked.survey.catalogue[_TABLE_B_75A].parameters[key].get(asked.target.name, ()))


def _message_types(asked: Asked) -> Finding:
    findings = [_has(asked, name) for name in _listed(asked, "required")]
    allowed = Tally("block")
    allowed.checked = asked.survey.station.block_length.checked
    for name in _listed(asked, "forbidden"):
        allowed.fail_all(
            asked.survey.sent(_number(name)), f"Type {_number(name)} is not allowed for {asked.target.name}"
        )
    if choices := _listed(asked, "exactly_one_of"):
        findings.append(_either(*(_has(asked, name) for name in choices)))
        if all(sent := [asked.survey.sent(_number(name)) for name in choices]):
            both = " and ".join(str(_number(name)) for name in choices)
            allowed.fail_all(min(sent, key=lambda seen: seen.count), f"Types {both} are both broadcast, should be one")
    return combined([*findings, *([asked.finding(allowed)] if allowed.faults else [])])


def _type_2(asked: Asked) -> Finding:
    blocks = [name for name in _listed(asked, "required") if name.startswith("block")]
    if asked.target.conditions.get("positioning"):
        blocks.append("block-1")
    if asked.target.conditions.get("authentication"):
        blocks.append("block-4")
    return combined([has_type(asked, 2), *(_has(asked, name) for name in blocks)])


def _fas_blocks(asked: Asked) -> Finding:
    if asked.target.name in ("FAST A", "FAST B"):
        return _service(asked)
    finding, approaches = has_type(asked, 4), asked.survey.station.approaches
    if not any(seen.item.approach_performance_designator for seen in approaches):
        return at_most_partial(finding, "no FAS block is for GAST C or D")
    return finding


def _service(asked: Asked) -> Finding:
    """A receiver selects a station by a FAS block, or else by additional data block 1."""
    return _either(has_type(asked, 4), has_block(asked, 1))


def _any_service(asked: Asked) -> Finding:
    return combined([_service(asked), _either(has_type(asked, 1), has_type(asked, 101))])


def _rates(asked: Asked) -> Finding:
    survey, rates = asked.survey, asked.survey.rates
    required = [_number(name) for name in _listed(asked, "required") if name.startswith("type")]
    if choices := [_number(name) for name in _listed(asked, "exactly_one_of")]:
        required.append(max(choices, key=lambda kind: survey.sent(kind).count))
    tallies = [rates.least[kind].tally for kind in required if kind in rates.least]
    tallies += [rate.tally for rate in rates.greatest.values() if rate.tally.checked]
    absent = [has_type(asked, kind) for kind in required if kind in CORRECTION_TYPES and survey.reception.stops]
    finding = combined([asked.finding(*tallies), *(each for each in absent if each.outcome == Outcome.FAIL)])
    if reason := survey.without("slot"):
        finding = at_most_partial(finding, f"the greatest rates need each burst's slot, and {reason}")
    if not survey.all_heard:
        finding = at_most_partial(finding, f"no {survey.cycle_frames} frames running were heard whole")
    stops = [
        f"{STOPPED} ({survey.reception.stops.count:,} frames, first at {each.place})"
        for each in survey.reception.stops.first[:1]
    ]
    plot = survey.timeline.rate_plot([burst for tally in tallies for burst in tally.faults.first])
    return replace(
        finding, details=finding.details | ({"plot": plot} if plot else {}), remarks=[*finding.remarks, *stops]
    )


def _type_5_rate(asked: Asked) -> Finding:
    least, greatest = asked.survey.rates.least[5].tally, asked.survey.rates.greatest[5].tally
    return asked.finding(least, greatest) if least.checked else has_type(asked, 5)


def _blocks(*numbers: int) -> Judge:
    return lambda asked: combined(has_block(asked, number) for number in numbers)


CHECKS = (
    Check("B-3.6.1.1", _any_service),
    Check("B-3.6.7.2.1.1.1", _message_types),
    Check("B-3.6.7.2.1.1.2", _type_2),
    Check("B-3.6.7.2.1.1.3", _fas_blocks, "broadcast"),
    Check("B-3.6.7.2.1.1.4", _type_5_rate, needs="frame"),
    Check("B-3.6.7.2.1.1.5", _rates, needs="frame"),
    Check("B-3.6.7.2.3.6", _blocks(1)),
    Check("B-3.6.7.2.3.7", _blocks(1)),
    Check("B-3.6.7.2.3.9", _blocks(1, 2)),
)
