"""What a station has said in one type of correction message."""

from typing import Generic, NamedTuple, TypeVar

from gbas_ref.protocols.corrections import z_count_age_s
from gbas_ref.vdb.messages import Corrections100, Measurement, Measurement30, Type11

L1_CA_CODE = 0
SINGLE, FIRST_OF_PAIR, SECOND_OF_PAIR = 0, 1, 3

Block = TypeVar("Block", Measurement, Measurement30)


class EphemerisData(NamedTuple):
    """The low-frequency data of one source. Type 11 has no CRC, and so no IOD that it belongs to."""

    applicable_s: float
    decorrelation_m_per_m: float
    iod: int | None
    crc: int | None


class CorrectionStream(Generic[Block]):
    """`blocks` is the latest whole set of corrections (B-3.6.8.3.1.5), by ranging source ID.

    A linked pair is as old as its first half. `new_iod_s` has the time at which each source's last IOD change applied.
    """

    def __init__(self) -> None:
        self.blocks: dict[int, Block] = {}
        self.applicable_s = 0.0
        self.received_s = -float("inf")
        self.first_received_s = float("inf")
        self.ephemeris_data: dict[int, EphemerisData] = {}
        self.new_iod_s: dict[int, float] = {}
        self._iods: dict[int, int] = {}
        self._first_half: tuple[float, Corrections100 | Type11, tuple[Block, ...]] | None = None

    def accept(self, time_s: float, message: Corrections100 | Type11, blocks: tuple[Block, ...]) -> None:
        if message.measurement_type != L1_CA_CODE:
            return
        self.first_received_s = min(self.first_received_s, time_s)
        applicable_s = time_s - z_count_age_s(time_s, message.modified_z_count_s)
        if blocks:
            self._note_ephemeris_data(applicable_s, message, blocks[0])
        if whole := self._whole_set(time_s, message, blocks):
            self.applicable_s, (self.received_s, blocks) = applicable_s, whole
            self.blocks = {block.ranging_source_id: block for block in blocks}
            self._note_iods()
        else:
            # Half a pair cannot be applied, but what it withdraws must not go on being used.
            withdrawn = {block.ranging_source_id for block in blocks if not is_valid(block)}
            self.blocks = {source: block for source, block in self.blocks.items() if source not in withdrawn}

    def _whole_set(
        self, time_s: float, message: Corrections100 | Type11, blocks: tuple[Block, ...]
    ) -> tuple[float, tuple[Block, ...]] | None:
        """When its oldest blocks came, and all of them."""
        first_half, self._first_half = self._first_half, None
        flag = message.additional_message_flag
        if flag == SINGLE or not blocks:
            return time_s, blocks
        if flag == FIRST_OF_PAIR:
            self._first_half = (time_s, message, blocks)
        elif flag == SECOND_OF_PAIR and first_half and belong_together(first_half[1], message):
            return first_half[0], first_half[2] + blocks
        return None

    def _note_iods(self) -> None:
        for source_id, block in self.blocks.items():
            if isinstance(block, Measurement) and self._iods.setdefault(source_id, block.iod) != block.iod:
                self._iods[source_id], self.new_iod_s[source_id] = block.iod, self.applicable_s

    def _note_ephemeris_data(self, applicable_s: float, message: Corrections100 | Type11, first: Block) -> None:
        """It belongs to the message's first source (B-3.6.4.2.2, B-3.6.4.10.2, B-3.6.4.11.2)."""
        self.ephemeris_data[first.ranging_source_id] = EphemerisData(
            applicable_s,
            message.ephemeris_decorrelation_m_per_m,
            first.iod if isinstance(first, Measurement) else None,
            message.ephemeris_crc if isinstance(message, Corrections100) else None,
        )


def belong_together(first: Corrections100 | Type11, second: Corrections100 | Type11) -> bool:
    """The halves of a linked pair share a Z-count (B-3.6.8.3.1.3), and H1 needs B values in both or in neither."""
    same_form = getattr(first, "has_b_values", None) == getattr(second, "has_b_values", None)
    return same_form and first.modified_z_count_s == second.modified_z_count_s


def is_valid(block: Measurement | Measurement30) -> bool:
    """B-3.6.8.3.1.6. A correction from fewer than two reference receivers has no H1 bound, and so is no use either."""
    if isinstance(block, Measurement30):
        return block.sigma_pr_gnd_d_m is not None and block.sigma_pr_gnd_30_m is not None
    receivers = len(block.b_values_m) - block.b_values_m.count(None)
    return block.sigma_pr_gnd_m is not None and (not block.b_values_m or receivers >= 2)
