"""One message as vectors: ground classes encode it, and airborne classes decode it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.message_tables import step_of
from conformance.core.protocol import Json
from conformance.core.scopes import AIRBORNE_CLASSES, EVERYWHERE, GROUND_CLASSES, Scope, when
from conformance.running.run import Run
from conformance.subjects.implementation import Implementation
from conformance.suite.builders.message_diagnosis import MessageDiagnoser
from conformance.suite.builders.vectors import Vector
from conformance.suite.oracles.messages import Encoder

SOURCE = "a plain encoder that follows the records' tables"

# A decoded value may be off by a hundredth of a step, or by single precision's rounding, but never reach
# half-way to the next code.
_USUAL_TOLERANCE_IN_STEPS = 0.01
_WIDEST_TOLERANCE_IN_STEPS = 0.45
_SINGLE_PRECISION = 2**-22
_TYPE_SCOPES = {
    1: when("type-1"),
    3: Scope.of(GROUND_CLASSES, {"type-3": True}),
    4: when("type-4"),
    5: Scope.of(GROUND_CLASSES, {"type-5": True}),
    11: Scope.of(["FAST D", "GAEC D"]),
    101: when("type-101"),
}
_BLOCK_SCOPES = {2: when("block-2"), 4: when("authentication")}


@dataclass(frozen=True, kw_only=True)
class MessageCase:
    """A `printed` block is the standard's own, and is expected in place of the plain encoder's."""

    name: str
    message: Json
    part: str | None = None
    scope: Scope = EVERYWHERE
    may_reject: bool = False
    printed: str | None = None
    source: str = SOURCE

    def vectors(self, run: Run) -> Iterator[Vector]:
        yield from self.encoding_vectors(run)
        yield from self.decoding_vectors(run)

    def encoding_vectors(self, run: Run, acceptable: Sequence[Json] = ()) -> Iterator[Vector]:
        """`acceptable` lists the messages that the answer may be, where that is not the one given."""
        encoder, printed = encoder_of(run), self._printed(run)
        variants = _station_variants(self.message, run)
        for suffix, message, scope in itertools.islice(variants, 1) if self.printed else variants:
            alike = [each for one in acceptable for name, each, _ in _station_variants(one, run) if name == suffix]
            forms = [form for each in alike or [message] for form in _equivalents(each, run)]
            yield replace(
                self._vector(f"encode-{self.name}{suffix}", "encode_message", {"message": message}, scope, run),
                expected={"block_hex": printed or encoder.block_hex(forms[0])},
                also_accepted=[{"block_hex": encoder.block_hex(form)} for form in forms[1:]],
                diagnose=_diagnoser(run, forms, out_of_range=bool(acceptable)),
            )

    def forbidden_vectors(self, run: Run, what: str) -> Iterator[Vector]:
        """A station may never be given such a message, so to encode it is no proof of a fault."""
        for suffix, message, scope in _station_variants(self.message, run):
            vector = self._vector(f"encode-{self.name}{suffix}", "encode_message", {"message": message}, scope, run)
            yield replace(vector, source=f"the standard has no coding for {what}", doubt=f"{what} is not refused")

    def decoding_vectors(self, run: Run) -> Iterator[Vector]:
        encoder = encoder_of(run)
        message = encoder.completed(self.message)
        params = {"block_hex": self._printed(run) or encoder.block_hex(message)}
        groups = _classes_by_blocks_processed(message, run)
        bare = {name: value for name, value in message.items() if name != "additional_blocks"}
        for numbers, classes in groups.items():
            suffix = f"-gaec-{''.join(name[-1] for name in classes).lower()}" if len(groups) > 1 else ""
            blocks = [each for each in message.get("additional_blocks", ()) if each["block_number"] in numbers]
            yield replace(
                self._vector(f"decode-{self.name}{suffix}", "decode_message", params, Scope.of(classes), run),
                expected={"message": bare | {"additional_blocks": blocks} if blocks else bare},
                view=_blocks_by_number,
                promised=frozenset(f"additional_block_{each}" for each in _described(run, "additional_blocks") or ()),
                diagnose=_diagnoser(run, [message]),
                tolerance=run.shared(_tolerances, lambda: _tolerances(encoder)),
                optional=frozenset(
                    row["field"] for row in encoder.tables["fas-block"] if row.get("unused_by_receivers")
                ),
            )

    def _printed(self, run: Run) -> str | None:
        """An amendment to the message's table outdates the block that the baseline prints."""
        is_amended = run.catalogue.edition != BASELINE
        return None if is_amended and self.printed != encoder_of(run).block_hex(self.message) else self.printed

    def _vector(self, name: str, operation: str, params: Json, scope: Scope, run: Run) -> Vector:
        if "message" in params:
            params = {"message": encoder_of(run).completed(params["message"])}
        return Vector(
            name=name,
            part=self.part,
            scope=self.scope & scope & _TYPE_SCOPES.get(self.message["message_type"], EVERYWHERE),
            operation=operation,
            params=params,
            expected=None,
            source=self.source,
            may_reject=self.may_reject or (operation == "encode_message" and _is_only_an_example(self.message, run)),
            not_offered=_why_not_offered(params.get("message", self.message), operation, run),
        )


def encoder_of(run: Run) -> Encoder:
    return run.shared(Encoder, lambda: Encoder(run.catalogue))


def _is_only_an_example(message: Json, run: Run) -> bool:
    """The standard prints an SBAS source with an IOD that no station may send."""
    numbers = run.catalogue["B-3.6.4.2.4"].parameters
    first, last = numbers["source_ids"]["SBAS"]
    blocks = [each for each in message.get("measurements", ()) if first <= each["ranging_source_id"] <= last]
    return any(each.get("iod", numbers["sbas_iod"]) != numbers["sbas_iod"] for each in blocks)


def _station_variants(message: Json, run: Run) -> Iterator[tuple[str, Json, Scope]]:
    """A station need not be able to leave out the blocks that it always sends, so each gets a Type 2 with them."""
    if message["message_type"] != 2:
        yield "", message, Scope.of(GROUND_CLASSES)
        return
    blocks = message.get("additional_blocks", [])
    numbers = [block["block_number"] for block in blocks]
    scope = EVERYWHERE
    for number in numbers:
        scope &= _BLOCK_SCOPES.get(number, EVERYWHERE)
    fast_d, others = scope & Scope.of(["FAST D"]), scope & Scope.of(GROUND_CLASSES[:-1])
    if 3 in numbers:
        yield "", message, fast_d
        return
    yield "", message, others & when("block-1", "additional_block_1" in message)
    full = run.catalogue.samples["type-2-gast-d"]
    with_block_1 = message | {"additional_block_1": message.get("additional_block_1", full["additional_block_1"])}
    if "additional_block_1" not in message:
        yield "-with-block-1", with_block_1, others & when("block-1")
    added = [block for block in full["additional_blocks"] if block["block_number"] not in numbers]
    yield "-fast-d", with_block_1 | {"additional_blocks": blocks + added}, fast_d


def _equivalents(message: Json, run: Run) -> list[Json]:
    """The message itself, and then the other ways of coding it that the standard allows."""
    if message["message_type"] == 3:
        return [message | {"filler_octet": octet} for octet in run.catalogue["B-3.6.4.4.2"].parameters["filler_octets"]]
    return [
        message | {"additional_blocks": order} for order in itertools.permutations(message.get("additional_blocks", ()))
    ]


def _diagnoser(run: Run, forms: Sequence[Json], out_of_range: bool = False) -> MessageDiagnoser:
    def vectors_of(sample: str) -> Iterator[Vector]:
        return MessageCase(name=sample, message=run.catalogue.samples[sample]).vectors(run)

    return MessageDiagnoser(run, encoder_of(run), forms, vectors_of, out_of_range)


def _described(run: Run, key: str) -> list[int] | None:
    implementation = run.source(Implementation)
    return implementation.description.get(key) if implementation else None


def _why_not_offered(message: Json, operation: str, run: Run) -> str:
    """A decoder must step over a block that it does not offer, so it is still asked."""
    kinds, blocks = _described(run, "message_types"), _described(run, "additional_blocks")
    if kinds is not None and message["message_type"] not in kinds:
        return f"the adapter does not offer Type {message['message_type']}"
    numbers = [1] * ("additional_block_1" in message) + [
        each["block_number"] for each in message.get("additional_blocks", ())
    ]
    if operation == "encode_message" and blocks is not None and (lacking := set(numbers) - set(blocks)):
        return f"the adapter does not offer additional data block {min(lacking)}"
    return ""


def _classes_by_blocks_processed(message: Json, run: Run) -> dict[tuple[int, ...], list[str]]:
    """A receiver need report only the blocks that Table B-82 lists for its class, or that are added for it."""
    added = encoder_of(run).added
    processed = run.catalogue["B-3.6.8.3.1.2.1"].parameters["processed"]
    numbers = [block["block_number"] for block in message.get("additional_blocks", ())]
    groups: dict[tuple[int, ...], list[str]] = {}
    for name in AIRBORNE_CLASSES:
        read = [*processed[name], *(each for each, table in added.items() if name in table.part.scope.classes)]
        groups.setdefault(tuple(number for number in numbers if f"block-{number}" in read), []).append(name)
    return groups


def _blocks_by_number(answer: Json) -> Json:
    message = dict(answer["message"])
    blocks = {f"additional_block_{block['block_number']}": block for block in message.pop("additional_blocks", ())}
    return message | blocks


def _tolerances(encoder: Encoder) -> dict[str, float]:
    rows = [row for table in encoder.tables.values() for row in table if "field" in row]
    return {row["field"]: _tolerance(row) for row in sorted(rows, key=step_of, reverse=True)}


def _tolerance(row: Json) -> float:
    in_steps = max(_USUAL_TOLERANCE_IN_STEPS, _SINGLE_PRECISION * row.get("high", 0) / step_of(row))
    return float(f"{min(in_steps, _WIDEST_TOLERANCE_IN_STEPS) * step_of(row):.2g}")
