"""The message blocks that a VDB receiver put out in one trial, in any format that a recording may have."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from conformance.subjects.trial_logs.folders import Trials
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.recordings.reading import NoBursts, read_bursts
from gbas_ref.vdb.bits import BitReader
from gbas_ref.vdb.blocks import split_blocks
from gbas_ref.vdb.crc import has_valid_crc
from gbas_ref.vdb.layout import read_rows
from gbas_ref.vdb.tables import HEADER

MAX_BLOCKS = 1_000_000


class LoggedBlock(NamedTuple):
    """Its time is by any clock."""

    time_s: float | None
    data: bytes
    gbas_id: str


@dataclass(frozen=True)
class MessageLog:
    """`blocks` are those that pass their CRC, in the order of the file. A receiver may have put out none."""

    path: Path
    blocks: list[LoggedBlock]
    damaged_lines: int

    def refuse_if_foreign(self, gbas_ids: Collection[str], trials: Trials) -> None:
        """Each trial has GBAS IDs of its own."""
        heard = {each.gbas_id for each in self.blocks}
        if heard and heard.isdisjoint(gbas_ids):
            origins = (
                f"the trial {each.name}"
                for each in trials.folders
                if heard & set(each.manifest.get("set_up", {}).get("gbas_ids", ()))
            )
            origin = next(origins, "another trial, or of an earlier export")
            raise InputError(f"is of {origin}: it has the GBAS ID {min(heard)!r}, and none of this trial's", self.path)


def read_message_log(path: Path) -> MessageLog:
    blocks, damage = list[LoggedBlock](), list[InputError]()
    gbas_ids: dict[bytes, str | None] = {}
    try:
        for burst in read_bursts(path, damage.append):
            for data in split_blocks(burst.data):
                if data not in gbas_ids:
                    gbas_ids[data] = _gbas_id(data)
                if (gbas_id := gbas_ids[data]) is not None:
                    blocks.append(LoggedBlock(burst.gps_ns and burst.gps_ns / NS_PER_S, data, gbas_id))
            if max(len(blocks), len(gbas_ids), len(damage)) > MAX_BLOCKS:
                raise InputError(f"has more than the limit of {MAX_BLOCKS:,} messages", path)
    except NoBursts:
        pass
    return MessageLog(path, blocks, len(damage))


def _gbas_id(block: bytes) -> str | None:
    try:
        return str(read_rows(HEADER, BitReader(block), {})["gbas_id"]) if has_valid_crc(block) else None
    except InputError:
        return None
