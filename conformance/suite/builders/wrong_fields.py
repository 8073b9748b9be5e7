"""Every field that is wrong in an encoded or a decoded message, so that one fault does not hide the next."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from conformance.catalogue.message_tables import AddedTable, step_of
from conformance.core.causes import Cause, Diagnosis
from conformance.core.protocol import Json
from conformance.suite.builders.comparison import Difference
from conformance.suite.builders.field_clauses import (
    ABOUT_WHOLE_MESSAGES,
    FORMAT,
    TABLES,
    added_table_of,
    causes_of,
    clause_of_type,
)
from conformance.suite.oracles import bits
from conformance.suite.oracles.messages import Encoder, Piece

_MOST_NAMED = 3
_LENGTHS = ("message_length", "length")


class WrongField(NamedTuple):
    """`against_format` marks an error that the rules for all fields would explain, such as a lost sign."""

    path: str
    text: str
    against_format: bool = False


class WrongFields(NamedTuple):
    """`complete` says that all the other fields were seen, and are right."""

    message_type: int
    fields: Sequence[WrongField]
    complete: bool
    added: Mapping[str, AddedTable]

    def text(self, clause_id: str) -> str:
        """The fields of that clause come first."""
        ordered = sorted(self.fields, key=lambda each: all(cause.clause != clause_id for cause in self._causes(each)))
        more = f" (and {len(ordered) - _MOST_NAMED} more)" if len(ordered) > _MOST_NAMED else ""
        return "; ".join(each.text for each in ordered[:_MOST_NAMED]) + more

    def diagnosis(self, clause_id: str) -> Diagnosis:
        causes = list(dict.fromkeys(cause for each in self.fields for cause in self._causes(each)))
        return Diagnosis(causes, shows_own_clause=self.complete and clause_id not in ABOUT_WHOLE_MESSAGES)

    def _causes(self, field: WrongField) -> list[Cause]:
        if table := added_table_of(self.message_type, field.path, self.added):
            what = f"Type {self.message_type} has the wrong {field.path or 'length'}"
            return [Cause(table.record.id, what, table.part.name)]
        if not field.path:
            what = f"Type {self.message_type} has the wrong length"
            return [Cause(clause_of_type(self.message_type), what), Cause(TABLES, what, f"type-{self.message_type}")]
        causes = causes_of(self.message_type, field.path)
        return [*causes, Cause(FORMAT, causes[0].what)] if field.against_format else causes


def in_decoded(encoder: Encoder, message: Json, found: Sequence[Difference]) -> WrongFields:
    wrong = [each for each in found if not each.absent]
    fields = [WrongField(each.path, each.text, _is_sign_misread(encoder, each)) for each in wrong]
    return WrongFields(message["message_type"], fields, all(each.values is not None for each in found), encoder.added)


def _is_sign_misread(encoder: Encoder, difference: Difference) -> bool:
    """Read as unsigned, or as a sign and a magnitude."""
    actual, expected = difference.values or (None, None)
    if not (isinstance(actual, int | float) and isinstance(expected, int | float) and expected < 0):
        return False
    for row in (row for table in encoder.tables.values() for row in table if row.get("field") == difference.name):
        span = 2 ** row["bits"] * step_of(row)
        if any(abs(actual - misread) < step_of(row) / 2 for misread in (expected + span, -expected - span / 2)):
            return True
    return False


def in_encoded(encoder: Encoder, forms: Sequence[Json], block_hex: str) -> WrongFields:
    """Against whichever of the acceptable forms it is nearest to."""
    sent = bits.from_hex(block_hex)
    return min((_against(encoder, form, sent) for form in forms), key=lambda each: len(each.fields))


def _against(encoder: Encoder, message: Json, sent: str) -> WrongFields:
    *pieces, crc = (_numbered(message, each) for each in encoder.pieces(message))
    covered, expected_bits = sent[: -len(crc.bits)], sum(len(each.bits) for each in pieces)
    aligned = len(covered) == expected_bits
    wrong = list(_wrong_pieces(encoder, pieces, sent))
    if not aligned:
        # After a field that is missing or added, the rest are out of place and say nothing.
        size = WrongField(
            "", f"the block has {len(sent) // 8} bytes, should have {(expected_bits + len(crc.bits)) // 8}"
        )
        wrong = [*[each for each in wrong if not each.path.endswith(_LENGTHS)][:1]] or [size]
    if covered and (due := encoder.message_crc(covered)) != sent[len(covered) :]:
        wrong.append(_wrong(crc.path, sent[len(covered) :], due))
    return WrongFields(message["message_type"], wrong, aligned, encoder.added)


def _numbered(message: Json, piece: Piece) -> Piece:
    def by_number(match: re.Match[str]) -> str:
        return f"additional_block_{message['additional_blocks'][int(match[1])]['block_number']}"

    return piece._replace(path=re.sub(r"additional_blocks\.(\d+)", by_number, piece.path))


def _wrong_pieces(encoder: Encoder, pieces: Sequence[Piece], sent: str) -> Iterator[WrongField]:
    """A CRC is judged on the bits that were sent, so that a wrong field does not make it wrong too."""
    start = data_set_start = 0
    for piece in pieces:
        end = start + len(piece.bits)
        if end > len(sent):
            return
        due = encoder.fas_crc(sent[data_set_start:start]) if piece.path.endswith("FAS CRC") else piece.bits
        if sent[start:end] != due:
            yield _wrong(piece.path, sent[start:end], due)
        start, data_set_start = end, end if piece.path.endswith(".length") else data_set_start


def _wrong(path: str, sent: str, due: str) -> WrongField:
    code, due_code, span = int(sent[::-1], 2), int(due[::-1], 2), 2 ** len(due)
    negative = len(due) > 8 and due.endswith("11")
    wrong_sign_form = negative and code in (due_code - 1, span - due_code + span // 2)
    against_format = wrong_sign_form or (len(due) > 8 and sent == due[::-1] and "CRC" not in path)
    return WrongField(path, f"{path} is coded as 0x{code:X}, should be 0x{due_code:X}", against_format)
