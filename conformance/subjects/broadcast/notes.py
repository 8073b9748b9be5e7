"""What the reader of the results should know about a recording."""

from collections.abc import Iterator

from conformance.core.findings import counted
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from gbas_ref.files.times import format_utc
from gbas_ref.ground.settings import Settings


def notes_on(broadcast: RecordedBroadcast) -> Iterator[str]:
    yield _extent(broadcast)
    lines, stations, reception = broadcast.recorder.lines, broadcast.station_filter, broadcast.reception
    if stations.gbas_id == Settings.gbas_id:
        yield f"{stations.gbas_id} is the reference station's ID. What `gbas evaluate` wrote shows nothing of yours."
    if others := [
        f"{name} ({stations.describe(name)})" for name in stations.bursts_by_station if name != stations.gbas_id
    ]:
        yield f"Also on the frequency, and not judged: {'; '.join(others)}."
    if lines.damaged:
        yield f"{counted(lines.damaged, 'damaged line')} could not be read: {'; '.join(lines.first_damage)}."
    weaknesses = [clock.doubt or clock.weakness for clock in broadcast.recorder.clocks]
    for weakness in filter(None, dict.fromkeys(weaknesses)):
        where = "" if len(set(weaknesses)) == 1 else "in part of it "
        yield f"Not every clause can be judged, since {where}{weakness}."
    for seen, noun, text in (
        (stations.undecodable, "burst", "could not be decoded"),
        (stations.unattributed, "damaged burst", "had another station's SSID"),
        (lines.untimed, "line", "had no time, and had only the content judged"),
        (lines.out_of_order, "line", "went back in time, and had only the content judged"),
        (lines.overlapping, "line", "overlapped an earlier file, and had only the content judged"),
        (lines.unplaced, "burst", "had a stamp that fits no slot, and had only the content judged"),
        (lines.repeated, "line", "repeated another, and counted once"),
        (lines.wrong_ssids, "burst", "had a stray SSID, which was taken as misread"),
        (reception.silent_frames, "frame", "had no burst: the recorder's dropout, or a station that stopped"),
        (
            stations.others_in_silence,
            "burst",
            "of other stations came while this one was silent, so the recorder was running",
        ),
        (reception.partial_frames, "frame", "lacked a usual burst or message, or had damage"),
        (reception.stops, "frame", "had no corrections while the broadcast went on, as in a monitor action"),
        (broadcast.corrections.withdrawn, "message", "had no valid correction, as in a monitor action"),
    ):
        if seen:
            yield f"{counted(seen.count, noun)} {text}; first at {seen.first[0].place}."
    test_identifier = broadcast.catalogue["B-3.6.3.4.1"].parameters["test_identifier"]
    if tests := sum(
        seen.count for (identifier, _), seen in broadcast.station.blocks.items() if identifier == test_identifier
    ):
        yield f"{counted(tests, 'test message')} came. They are no fault, and what they hold is not judged."


def _extent(broadcast: RecordedBroadcast) -> str:
    name = broadcast.station_filter.gbas_id
    if name is None or broadcast.first is None or broadcast.last is None:
        return f"The recording has {counted(broadcast.bursts, 'burst')}, and no block with a sound CRC."
    text = f"The recording is of station {name} ({broadcast.station_filter.describe(name)})"
    if broadcast.first.gps_ns is None or broadcast.last.gps_ns is None:
        return f"{text}."
    return f"{text}, from {format_utc(broadcast.first.gps_ns, 1)} to {format_utc(broadcast.last.gps_ns, 1)}."
