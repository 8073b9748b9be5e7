"""What a recorded station broadcast, as it goes into results.json. Its size does not grow with the recording."""

import math
from collections.abc import Iterator

from conformance.core.protocol import Json
from conformance.messages.values import FasDataSet
from conformance.running.run import Run
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.content import fields
from conformance.subjects.content.broadcast_content import BroadcastContent
from conformance.subjects.content.changes import Change
from conformance.subjects.content.history import History
from conformance.subjects.equipment.published import crc_text
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.protocols.channels import channel_number

_MOST_APPROACHES, _MOST_VALUES, _MOST_SOURCES = 64, 4, 96
_LOWEST_CHANNEL_MHZ = 108.025
_SERVICES = {0: "A or B", 1: "C", 2: "C and D", 3: "C, D and more", 4: "C, D and more"}


def station_sheet(run: Run) -> Json | None:
    if (recording := run.source(Recording)) is None:
        return None
    broadcast = recording.broadcast
    content = broadcast.check(BroadcastContent)
    frequency_mhz = next(iter(run.equipment().values("frequency_mhz")), None)
    is_observed = "frequency_mhz" in run.equipment().observed
    origin = fields.reference_point(content.changes.type_2) if content.changes.type_2 else None
    return {
        "station": _station(broadcast, frequency_mhz, is_observed),
        "has_frequency": frequency_mhz is not None,
        "stated_frequency_mhz": None if is_observed else frequency_mhz,
        "has_reference_point": origin is not None,
        "approaches": list(_approaches(broadcast, frequency_mhz, origin)),
        "changes": [_change(each) for each in content.changes.listed],
        "changes_in_all": content.changes.count,
        **_sources(broadcast, content.history, content.batches.is_dated),
    }


def _station(broadcast: RecordedBroadcast, frequency_mhz: float | None, is_frequency_observed: bool) -> list[list[str]]:
    values: dict[str, dict[str, None]] = {}
    for seen in broadcast.station.type_2:
        for name, value in fields.type_2_fields(seen.item).items():
            values.setdefault(name, {})[str(value)] = None
        if (block := seen.item.additional_block_1) and block.reference_station_data_selector is not None:
            channel = _channel(frequency_mhz, block.reference_station_data_selector)
            values.setdefault("positioning channel", {})[channel] = None
    rows = [[name, _several(list(each))] for name, each in values.items() if not name.startswith("GRAS channel")]
    stations = [f"{name}: {next(iter(each))}" for name, each in values.items() if name.startswith("GRAS channel")]
    rows += [["additional data block 2", _several(stations)]] if stations else []
    rows += [["frequency", f"{frequency_mhz:.3f} MHz"]] if is_frequency_observed else []
    kinds = sorted(kind for identifier, kind in broadcast.station.blocks if identifier == broadcast.normal_identifier)
    return [*rows, ["message types", ", ".join(map(str, kinds)) or "none that is marked normal"]]


def _approaches(
    broadcast: RecordedBroadcast, frequency_mhz: float | None, origin: fields.Point | None
) -> Iterator[Json]:
    """The alert limits are no part of a FAS data block, so a block that comes with several is listed once."""
    versions: dict[FasDataSet, list[FasDataSet]] = {}
    for seen in broadcast.station.approaches:
        versions.setdefault(FasDataSet(**vars(seen.item) | {"fasval_m": None, "faslal_m": None}), []).append(seen.item)
    for block in sorted(list(versions)[:_MOST_APPROACHES], key=lambda each: each.reference_path_data_selector):
        origin = origin or fields.ltp(block)
        (true_deg, distance_m), texts = fields.course(block), fields.fas_fields(block)
        limits = [fields.fas_fields(each) for each in versions[block]]
        yield {
            "name": block.reference_path_id.strip(),
            "facts": {
                "approach": texts[fields.IDENTITY],
                "RPDS": str(block.reference_path_data_selector),
                "channel": _channel(frequency_mhz, block.reference_path_data_selector),
                "GAST": _SERVICES.get(block.approach_performance_designator, "spare code"),
                "FAS CRC": _crc(block),
                "LTP/FTP": str(fields.ltp(block)),
                "true course": f"{round(true_deg, 2) % 360:.2f}°",
                "to the FPAP": f"{distance_m:.0f} m",
                **{name: texts[name] for name in ("length offset", "glide path angle", "TCH")},
                "course width": texts["course width"] if block.runway_number else "38 m (heliport)",
                **{name: _several([each[name] for each in limits]) for name in ("FASVAL", "FASLAL")},
            },
            "ltp_m": [round(each, 1) for each in origin.offset_m(fields.ltp(block))[:2]],
            "fpap_m": [round(each, 1) for each in origin.offset_m(fields.fpap(block))[:2]],
            "stop_end_m": None
            if block.delta_length_offset_m is None
            else round(distance_m - block.delta_length_offset_m),
        }


def _change(change: Change) -> list[str]:
    holder = "Type 2" if change.selector is None else f"RPDS {change.selector}"
    return [change.place, holder, change.field, str(change.before), str(change.after)]


def _crc(block: FasDataSet) -> str:
    return crc_text(block) if block.has_valid_crc else f"{crc_text(block)} (wrong)"


def _channel(frequency_mhz: float | None, selector: int) -> str:
    try:
        if frequency_mhz is None:
            return f"{channel_number(_LOWEST_CHANNEL_MHZ, selector) - 1} + n"
        return str(channel_number(frequency_mhz, selector))
    except InputError:
        return "none"


def _several(values: list[str]) -> str:
    distinct = list(dict.fromkeys(values))
    more = f"; and {len(distinct) - _MOST_VALUES} more" if len(distinct) > _MOST_VALUES else ""
    return "; ".join(distinct[:_MOST_VALUES]) + more


def _sources(broadcast: RecordedBroadcast, history: History, is_dated: bool) -> Json:
    starts_s, values = history.table()
    sources = []
    for source in sorted(history.listed)[:_MOST_SOURCES]:
        intervals = [
            [
                round(max(0, start_s - history.start_s), 1),
                *(None if math.isnan(each) else round(each, 2) + 0.0 for each in series),
            ]
            for start_s, series in zip(starts_s, values[:, :, source].tolist(), strict=True)
            if not math.isnan(series[0])
        ]
        constellation = broadcast.corrections.constellation_of.get(source, "undefined")
        sources.append({"id": source, "constellation": constellation, "intervals": intervals})
    return {
        "start": format_utc(round(history.start_s * NS_PER_S), 0) if starts_s and is_dated else None,
        "span_s": round(history.end_s - history.start_s, 1) if starts_s else 0,
        "interval_s": history.interval_s,
        "sources": sources,
    }
