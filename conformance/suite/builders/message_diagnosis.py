"""Where the fault lies when a message is coded wrongly, or a valid one is refused."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from conformance.adapter import NotOffered, Rejected
from conformance.core.causes import Cause, Diagnosis
from conformance.core.findings import Finding
from conformance.core.protocol import Json, SubjectError
from conformance.running.run import Run
from conformance.suite.builders.field_clauses import (
    BLOCK_1,
    CRC_CLAUSES,
    FORMAT,
    NUMBERED_BLOCKS,
    SHOWN_BY_ANY_MESSAGE,
    TABLES,
    clause_of_type,
)
from conformance.suite.builders.vectors import Vector, differences_in
from conformance.suite.builders.wrong_fields import in_decoded, in_encoded
from conformance.suite.oracles.messages import Encoder

_PLAIN_SAMPLES = ("type-1", "type-2", "type-4", "type-101")


@dataclass(frozen=True)
class MessageDiagnoser:
    """`forms` are the messages that the answer may be. `vectors_of` gives the vectors of a sample, by its name."""

    run: Run
    encoder: Encoder
    forms: Sequence[Json]
    vectors_of: Callable[[str], Iterator[Vector]]
    out_of_range: bool = False

    def __call__(self, vector: Vector, clause_id: str, finding: Finding) -> Finding:
        if finding.refusal:
            return replace(finding, diagnosis=self._of_refusal(vector.operation, clause_id))
        answer = finding.details["actual"]
        if vector.operation == "encode_message":
            wrong = in_encoded(self.encoder, self.forms, answer["block_hex"])
        else:
            wrong = in_decoded(self.encoder, self.forms[0], differences_in(vector, answer))
        if not wrong.fields:
            return replace(finding, message="the block differs from the standard's worked example")
        diagnosis = wrong.diagnosis(clause_id)
        if self.out_of_range and (own := [cause for cause in diagnosis.causes if cause.clause == clause_id]):
            # A range is a matter for the table that gives it. The cases within the range judge the field's coding.
            diagnosis = Diagnosis(own)
        details = finding.details | ({"faults": [each.text for each in wrong.fields]} if wrong.fields[1:] else {})
        return replace(finding, message=wrong.text(clause_id), details=details, diagnosis=diagnosis)

    def _of_refusal(self, operation: str, clause_id: str) -> Diagnosis:
        """The plainest message that is refused as well shows what is not understood."""
        message, kind = self.forms[0], self.forms[0]["message_type"]
        refused = [each for name in _PLAIN_SAMPLES if (each := self._refuses(operation, name)) is not None]
        if operation == "decode_message" and len(refused) > 1 and all(refused):
            causes = [Cause(each, "every valid message block is refused") for each in (FORMAT, *CRC_CLAUSES)]
            return Diagnosis(causes)
        layers = [(f"type-{kind}", clause_of_type(kind), f"Type {kind}")]
        if "additional_block_1" in message:
            layers.append(("type-2-block-1", BLOCK_1, "Type 2 with additional data block 1"))
        if message.get("additional_blocks") and clause_id in (*SHOWN_BY_ANY_MESSAGE, TABLES):
            layers.append(("type-2-gast-d", NUMBERED_BLOCKS, "Type 2 with numbered blocks"))
        for sample, defining, name in layers:
            if self._refuses(operation, sample):
                return Diagnosis([Cause(defining, f"a valid {name} is refused", "coding")])
        if clause_id in SHOWN_BY_ANY_MESSAGE:
            return Diagnosis([Cause(layers[-1][1], f"a valid {layers[-1][2]} is refused", "coding")])
        return Diagnosis()

    def _refuses(self, operation: str, sample: str) -> bool | None:
        """None where that is not known. These are requests that a whole run makes anyway."""
        refusals = []
        for vector in self.vectors_of(sample) if sample in self.run.catalogue.samples else ():
            if (
                vector.operation == operation
                and not vector.not_offered
                and any(map(vector.scope.covers, self.run.targets))
            ):
                try:
                    self.run.call(operation, vector.params)
                    refusals.append(False)
                except Rejected:
                    refusals.append(True)
                except (NotOffered, SubjectError):
                    continue
        return all(refusals) if refusals else None
