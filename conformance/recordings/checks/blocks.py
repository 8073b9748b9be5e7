"""Message blocks: their bounds, header and CRC (B-3.6.3.3.4, B-3.6.3.4, B-3.6.4.1, B-3.6.7.2.1.2)."""

from collections.abc import Callable

from conformance.recordings.distinct import identifier_faults
from conformance.recordings.judging import Asked, Check, tallied
from conformance.recordings.tally import Tally, without_sign_or_scale
from conformance.running.cases import Finding, Outcome


def _blocks(asked: Asked, fault: Callable[[int, int], str]) -> Tally:
    tally = Tally("block")
    for (identifier, message_type), seen in asked.survey.station.blocks.items():
        tally.checked += seen.count
        if text := fault(identifier, message_type):
            tally.fail_all(seen, text)
    return tally


def _identifiers(asked: Asked) -> Tally:
    header = asked.survey.catalogue["B-3.6.3.4.1"].parameters
    allowed = header["normal_identifier"], header["test_identifier"]
    should_be = " or ".join(f"{each:02X}" for each in allowed)
    return _blocks(
        asked, lambda code, _: "" if code in allowed else f"the identifier is {code:02X}, should be {should_be}"
    )


def _header(asked: Asked) -> Finding:
    faults = identifier_faults("the GBAS ID", asked.survey.sorter.gbas_id or "")
    named = _blocks(asked, lambda *_: "".join(faults))
    return asked.finding(_identifiers(asked), named, asked.survey.sorter.bad_blocks.length)


def _crc_in_detail(asked: Asked) -> Finding:
    finding = asked.finding(asked.survey.sorter.bad_blocks.crc)
    if finding.outcome == Outcome.FAIL:
        return Finding(Outcome.NOT_TESTED, "the CRC is wrong (B-3.6.3.4.2), and a recording does not show in what way")
    return finding


def _message_types(asked: Asked) -> Finding:
    defined, normal = {int(each) for each in asked.record.parameters["message_types"]}, asked.survey.normal_identifier
    return asked.finding(
        _blocks(asked, lambda code, kind: "" if kind in defined or code != normal else f"message type {kind} is spare")
    )


def _type_numbers(asked: Asked) -> Finding:
    """A message under another type's number would not have that type's structure."""
    structure = asked.survey.station.structure.values()
    if any(tally.faults for tally in structure):
        return Finding(Outcome.PARTIAL, "not every message has the structure of its type")
    return asked.finding(_blocks(asked, lambda *_: ""))


CHECKS = (
    Check("B-3.6.3.3.4", tallied("sorter.bad_blocks.end_to_end"), of_any_block=True),
    Check(
        "B-3.6.3.4",
        lambda asked: without_sign_or_scale(asked.finding(asked.survey.station.block_length)),
        of_any_block=True,
    ),
    Check("B-3.6.3.4.1", _header, of_any_block=True),
    Check("B-3.6.3.4.2", tallied("sorter.bad_blocks.crc"), of_any_block=True),
    *(Check(f"B-3.6.3.4.2.{number}", _crc_in_detail, of_any_block=True) for number in range(1, 6)),
    Check("B-3.6.4.1", _type_numbers, "coding"),
    Check("B-3.6.4.1", _message_types, "content"),
    Check("B-3.6.4.4.2", tallied("station.filler")),
    Check("B-3.6.6", tallied("station.filler"), "type-3"),
    Check("B-3.6.7.2.1.2", lambda asked: asked.finding(_identifiers(asked)), of_any_block=True),
)
