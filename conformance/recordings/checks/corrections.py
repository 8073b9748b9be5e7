"""Types 1, 11 and 101: their coding (B-3.6.4, B-3.6.6) and their use (B-3.6.7.2.2, B-3.6.7.2.6)."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.recordings.features import blocks_sent, type_2_is_known
from conformance.recordings.judging import Asked, Check, Judge, tallied
from conformance.recordings.tally import Tally, at_most_partial, combined, without_sign_or_scale
from conformance.running.cases import Finding, Outcome
from gbas_ref.files.times import NS_PER_S

_SECTIONS = {1: "B-3.6.4.2", 101: "B-3.6.4.10", 11: "B-3.6.4.11"}
_CORE_CONSTELLATIONS = ("GPS", "GLONASS")


def _of_type(kind: int, *names: str) -> Judge:
    return lambda asked: asked.finding(*(getattr(asked.survey.corrections.types[kind], name) for name in names))


def _layout(kind: int, *names: str) -> Judge:
    def judge(asked: Asked) -> Finding:
        # The messages that fit the layout are counted with their content.
        misfits = asked.survey.station.structure[kind]
        structure = Tally(misfits.unit)
        structure.checked, structure.faults = (
            misfits.checked + asked.survey.corrections.types[kind].count,
            misfits.faults,
        )
        return combined([asked.finding(structure), *([_of_type(kind, *names)(asked)] if names else [])])

    return judge


def _codes(kind: int) -> Judge:
    def judge(asked: Asked) -> Finding:
        survey, content = asked.survey, asked.survey.corrections.types[kind]
        if kind == 11 or not content.with_decorrelation or 1 in blocks_sent(survey):
            return asked.finding(content.codes)
        zero = Tally(content.codes.unit)
        zero.checked = content.count
        if type_2_is_known(survey):
            zero.fail_all(content.with_decorrelation, "P is not zero, and should be without additional data block 1")
        else:
            zero.doubt(
                content.with_decorrelation.first[0], "P is not zero, and no Type 2 shows additional data block 1"
            )
        return asked.finding(content.codes, zero)

    return judge


def _coding_checks(kind: int, section: str) -> Iterator[Check]:
    yield Check(f"{section}.1", _layout(kind))
    yield Check(f"{section}.2", _layout(kind), "coding")
    yield Check(f"{section}.3", _of_type(kind, "header"), "coding")
    yield Check(f"{section}.3", _codes(kind), "content")
    yield Check(f"{section}.4", lambda asked: without_sign_or_scale(_of_type(kind, "measurements")(asked)), "coding")
    yield Check(f"{section}.4", _of_type(kind, "sources"), "content")
    yield Check(
        "B-3.6.6", lambda asked: without_sign_or_scale(_layout(kind, "header", "measurements")(asked)), f"type-{kind}"
    )


def _latency(asked: Asked) -> Finding:
    latency = asked.survey.z_counts.latency
    if not latency.checked and (reason := asked.survey.without("frame")):
        return Finding(Outcome.NOT_TESTED, reason)
    return asked.finding(latency)


def _rotation(asked: Asked) -> Finding:
    finding = asked.finding(asked.survey.low_frequency.rotation)
    limit = asked.record.limits["interval"]
    if limit.allows(asked.survey.station.normal_frames * asked.survey.grid.frame_ns / NS_PER_S):
        return at_most_partial(finding, f"the recording is too short to show a wait of more than {limit.value:g} s")
    return finding


def _announcement(asked: Asked) -> Finding:
    rule = asked.survey.low_frequency
    waits = rule.during_change
    return asked.finding(rule.ephemerides.announcement, *([waits] if waits.faults or waits.doubts else []))


def _crc_without_iod(asked: Asked) -> Finding:
    finding = asked.finding(asked.survey.low_frequency.ephemerides.crc_without_iod)
    return at_most_partial(finding, "a recording shows only the changes of CRC that the station broadcasts")


def _integrity_parameters(asked: Asked) -> Finding:
    """Type 101 needs no B values, and every measurement block has room for its sigma."""
    types = asked.survey.corrections.types
    kinds = [1, 11] if asked.record.id.endswith(".4.1") else [kind for kind in (1, 101) if types[kind].count] or [1]
    finding = asked.finding(*(types[kind].b_values for kind in kinds))
    if not all(types[kind].most_valid for kind in kinds) and finding.outcome == Outcome.PASS:
        return Finding(Outcome.NOT_TESTED, "the recording has no valid correction")
    if 11 in kinds and (extra := asked.survey.companions.only_in_type_11):
        return replace(
            finding, remarks=[f"Type 11 has a source that Type 1 lacks, which no receiver can use ({extra})"]
        )
    return finding


def _pairing(asked: Asked) -> Finding:
    pairs, split = asked.survey.pairs.pairing, asked.survey.companions.split
    return asked.finding(pairs, split) if asked.target.name == "FAST D" else asked.finding(pairs)


def _gps(asked: Asked) -> Finding:
    corrected = {name for content in asked.survey.corrections.types.values() for name in content.most_valid}
    if "GPS" in corrected:
        return Finding(Outcome.PASS, "GPS is corrected")
    if corrected and asked.survey.all_heard:
        return Finding(Outcome.FAIL, f"only {' and '.join(sorted(corrected))} is corrected, and GPS should be")
    return Finding(Outcome.NOT_TESTED, "the recording has too few valid corrections")


def _satellites(kinds: tuple[int, ...], of_each: bool) -> Judge:
    """A recording can show that a station corrects enough satellites, but not that it is unable to."""

    def judge(asked: Asked) -> Finding:
        types, limit = asked.survey.corrections.types, asked.record.limits["satellites"]
        most = {name: min(types[kind].most_valid[name] for kind in kinds) for name in _CORE_CONSTELLATIONS}
        count = (min if of_each else max)(filter(None, most.values()), default=0)
        if limit.allows(count):
            return Finding(Outcome.PASS, f"{count} satellites are corrected at once")
        return Finding(
            Outcome.NOT_TESTED, f"no more than {count} satellites are corrected at once; {limit} would show it"
        )

    return judge


CHECKS = (
    *(check for kind, section in _SECTIONS.items() for check in _coding_checks(kind, section)),
    Check("B-3.6.7.2.2.1", _latency),
    Check("B-3.6.7.2.2.2", _rotation, "rotation", needs="frame"),
    Check("B-3.6.7.2.2.2", _announcement, "announcement", needs="frame"),
    Check("B-3.6.7.2.2.2", _crc_without_iod, "crc-without-iod", needs="frame"),
    Check("B-3.6.7.2.2.2.1", tallied("low_frequency.promptness"), needs="frame"),
    Check("B-3.6.7.2.2.4", _integrity_parameters, "broadcast"),
    Check("B-3.6.7.2.2.4.1", _integrity_parameters, "broadcast"),
    Check("B-3.6.7.2.2.4.2", tallied("companions.invalid")),
    Check("B-3.6.7.2.2.6", tallied("pairs.copies"), needs="frame"),
    Check("B-3.6.7.2.2.9", _pairing, "pairing", needs="frame"),
    Check("B-3.6.7.2.2.9.1", tallied("pairs.need"), needs="frame"),
    Check("B-3.6.7.2.2.10.1", tallied("z_counts.advance"), needs="frame"),
    Check("B-3.6.7.2.2.10.2", tallied("z_counts.agreement"), needs="frame"),
    Check("B-3.6.7.2.6.1", _gps),
    Check("B-3.6.7.2.6.2", _satellites((1,), of_each=True)),
    Check("B-3.6.7.2.6.3", _satellites((1, 11), of_each=False)),
)
