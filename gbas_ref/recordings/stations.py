"""One station's messages in a recording, and what they say of the station."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from gbas_ref.errors import InputError
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES, decode_message, split_blocks
from gbas_ref.vdb.codings import Identifier
from gbas_ref.vdb.crc import has_valid_crc
from gbas_ref.vdb.messages import NORMAL_BLOCK, FasDataSet, Message, Type2, Type4

MAX_STATIONS_LISTED = 20


@dataclass(frozen=True)
class StationData:
    """The last Type 2 message, and the last data set broadcast for each approach."""

    gbas_id: str
    type_2: Type2 | None
    approaches: tuple[FasDataSet, ...]


@lru_cache(maxsize=256)
def gbas_id_of(octets: bytes) -> str:
    """The GBAS ID in the second to fourth octets of a block."""
    return Identifier(24).decode(int.from_bytes(octets, "little"))


def station_choice_error(heard: Mapping[str, str], wanted: str | None) -> InputError:
    """`heard` describes each station by its name."""
    listed = "; ".join(f"{name} ({heard[name]})" for name in sorted(heard)[:MAX_STATIONS_LISTED]) or "none"
    if wanted:
        return InputError(f"the recording has no station {wanted}; it has {listed}")
    return InputError(f"the recording has {len(heard)} stations: {listed}. Choose one with --station")


def read_messages(
    bursts: Iterable[TimedBurst], gbas_id: str | None = None, types: Collection[int] | None = None
) -> Iterator[tuple[TimedBurst, Message]]:
    """The messages that a receiver would use: normal ones, whose CRC and structure hold.

    Once all is read, `InputError` is raised if there were several stations and no `gbas_id`, or none with it.
    """
    wanted = gbas_id.strip().upper() if gbas_id else None
    heard: Counter[str] = Counter()
    for burst in bursts:
        for block in split_blocks(burst.data):
            if len(block) < MIN_BLOCK_BYTES or block[0] != NORMAL_BLOCK or not has_valid_crc(block):
                continue
            heard[name := gbas_id_of(block[1:4])] += 1
            chosen = name == (wanted or next(iter(heard)))
            if chosen and (types is None or block[4] in types) and (message := _decoded(block)):
                yield burst, message
    if wanted not in heard if wanted else len(heard) > 1:
        raise station_choice_error({name: f"{count} messages" for name, count in heard.items()}, wanted)


def station_data(bursts: Iterable[TimedBurst], gbas_id: str | None = None) -> StationData:
    name, type_2, approaches = None, None, {}
    for _, message in read_messages(bursts, gbas_id, types=(2, 4)):
        name = message.gbas_id
        if isinstance(message, Type2):
            type_2 = message
        elif isinstance(message, Type4):
            for each in message.data_sets:
                if isinstance(each, FasDataSet) and each.mismatched_fas_crc_hex is None:
                    approaches[each.reference_path_data_selector, each.reference_path_id] = each
    if name is None:
        raise InputError("the recording has no usable Type 2 or Type 4 message")
    return StationData(name, type_2, tuple(approaches.values()))


@lru_cache(maxsize=256)
def _decoded(block: bytes) -> Message | None:
    try:
        return decode_message(block)
    except InputError:
        return None
