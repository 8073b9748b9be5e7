"""What an approver signs beside the verdicts: the date, the equipment, the documents and the signatories."""

from collections.abc import Iterator, Sequence

from conformance.core.protocol import Json
from conformance.running.results import Results
from conformance.running.run import Run
from conformance.subjects.equipment.description import LABELS, RECEIVER, STATION, side_of
from conformance.subjects.equipment.equipment import Equipment, agree
from conformance.subjects.equipment.published import crc_text
from conformance.subjects.evidence.source import Evidence
from conformance.subjects.implementation import Implementation

_MOST_VALUES = 4
_MOST_APPROACHES = 60

# How each problem with the identity of the equipment begins
UNIDENTIFIED = "--strict needs"


def for_signing(run: Run, results: Results) -> Results:
    evidence = run.source(Evidence)
    files, register = (evidence.counted_files, evidence.register) if evidence else ([], [])
    sides = [side for side in (STATION, RECEIVER) if any(side_of(each.name) == side for each in run.targets)]
    results["date"], results["strict"] = str(run.date), bool(run.strict)
    results["equipment"] = {side: facts for side in sides if (facts := list(_facts(run.equipment(side))))}
    results["documents"] = [each.summary() for each in register]
    signatories = {tuple(each.values()): dict(each) for file in files for each in file.sign_off}
    results["sign_off"] = list(signatories.values())
    if run.strict:
        for side in sides:
            _require_identity(run.equipment(side), results)
        if implementation := run.source(Implementation):
            _require_named_software(implementation, sides, results)
    return results


def _require_identity(equipment: Equipment, results: Results) -> None:
    if lacking := equipment.unidentified:
        results["problems"].append(
            f"{UNIDENTIFIED} the {equipment.side} to be identified. "
            f"Give its {', '.join(lacking)} under `equipment` in an evidence file."
        )
        _hold_at_incomplete([equipment.side], results)


def _require_named_software(implementation: Implementation, sides: Sequence[str], results: Results) -> None:
    """Otherwise any code that passes, such as the reference, could answer for the equipment."""
    if not all(each.names_equipment and "software_version" in each.facts for each in implementation.descriptions()):
        results["problems"].append(
            f"{UNIDENTIFIED} the adapter to say whose software it runs. "
            "Give the model and software_version under `equipment` in its answer to describe."
        )
        _hold_at_incomplete(sides, results)


def _hold_at_incomplete(sides: Sequence[str], results: Results) -> None:
    for name, result in results["classes"].items():
        if side_of(name) in sides and result["verdict"] == "conforms":
            result["verdict"] = "incomplete"


def _facts(equipment: Equipment) -> Iterator[Json]:
    for name, label in LABELS.items():
        stated = None if name in equipment.only_observed else equipment.fact(name)
        observed = equipment.observed.get(name, [])
        if stated is not None or observed:
            yield {
                "name": name,
                "label": label,
                "stated": "" if stated is None else str(stated),
                "observed": "; ".join(map(str, observed[:_MOST_VALUES])),
                "differs": stated is not None and not all(agree(each, stated) for each in observed),
            }
    heard = equipment.broadcast.station.approaches[:_MOST_APPROACHES] if equipment.broadcast else []
    blocks = list(dict.fromkeys(seen.item for seen in heard))
    for approach in {each.name: each for each in equipment.published}.values():
        own = [block for block in blocks if approach.is_about(block)]
        yield {
            "name": "approach",
            "label": f"approach {approach.path_id or (own[0].reference_path_id if own else '')}".strip(),
            "stated": f"CRC {approach.crc}" if approach.crc else "FAS data",
            "observed": "; ".join(f"CRC {crc_text(block)}" for block in own[:_MOST_VALUES]),
            "differs": any(any(approach.differences(block)) for block in own),
        }
    for block in (each for each in blocks if not any(approach.is_about(each) for approach in equipment.published)):
        yield {
            "name": "approach",
            "label": f"approach {block.reference_path_id}",
            "stated": "",
            "observed": f"CRC {crc_text(block)}",
            "differs": bool(equipment.published),
        }
