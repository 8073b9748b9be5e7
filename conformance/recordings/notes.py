"""What the reader of the results should know about a recording."""

from collections.abc import Iterator

from conformance.recordings.survey import Survey
from conformance.recordings.tally import counted
from gbas_ref.files.times import format_utc
from gbas_ref.ground.settings import Settings


def notes_on(survey: Survey) -> Iterator[str]:
    yield _extent(survey)
    span, sorter, reception = survey.span, survey.sorter, survey.reception
    if sorter.gbas_id == Settings.gbas_id:
        yield f"{sorter.gbas_id} is the reference station's ID. What `gbas evaluate` wrote shows nothing of yours."
    if others := [f"{name} ({sorter.describe(name)})" for name in sorter.bursts_by_station if name != sorter.gbas_id]:
        yield f"Also on the frequency, and not judged: {'; '.join(others)}."
    if span.damaged_lines:
        yield f"{counted(span.damaged_lines, 'damaged line')} could not be read: {'; '.join(span.first_damage)}."
    for weakness in dict.fromkeys(clock.weakness for clock in span.clocks if clock.weakness):
        where = "" if all(clock.weakness == weakness for clock in span.clocks) else "in part of it "
        yield f"Not every rule can be judged, since {where}{weakness}."
    for seen, noun, text in (
        (sorter.undecodable, "burst", "could not be decoded"),
        (sorter.unattributed, "damaged burst", "had another station's SSID"),
        (span.untimed, "line", "had no time, and had only the content judged"),
        (span.out_of_order, "line", "went back in time, and had only the content judged"),
        (span.overlapping, "line", "overlapped an earlier file, and had only the content judged"),
        (survey.framer.repeated_lines, "line", "repeated another, time and all, and counted once"),
        (reception.silent_frames, "frame", "had no burst: the recorder's dropout, or a station that stopped"),
        (
            sorter.others_in_silence,
            "burst",
            "of other stations came while this one was silent, so the recorder was running",
        ),
        (reception.partial_frames, "frame", "lacked a usual burst or had damage"),
        (reception.stops, "frame", "had no corrections while the broadcast went on, as in a monitor action"),
        (survey.corrections.withdrawn, "message", "had no valid correction, as in a monitor action"),
    ):
        if seen:
            yield f"{counted(seen.count, noun)} {text}; first at {seen.first[0].place}."
    test_identifier = survey.catalogue["B-3.6.3.4.1"].parameters["test_identifier"]
    if tests := sum(
        seen.count for (identifier, _), seen in survey.station.blocks.items() if identifier == test_identifier
    ):
        yield f"{counted(tests, 'test message')} came. They are no fault, and what they hold is not judged."


def _extent(survey: Survey) -> str:
    name = survey.sorter.gbas_id
    if name is None or survey.first is None or survey.last is None:
        return f"The recording has {counted(survey.bursts, 'burst')}, and no block with a sound CRC."
    text = f"The recording is of station {name} ({survey.sorter.describe(name)})"
    if survey.first.gps_ns is None or survey.last.gps_ns is None:
        return f"{text}."
    return f"{text}, from {format_utc(survey.first.gps_ns, 1)} to {format_utc(survey.last.gps_ns, 1)}."
