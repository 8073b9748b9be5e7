"""The software of the invented station in recording.csv and evidence/station.yaml. The reference stands in for it."""

from conformance.adapter import serve
from conformance.subjects.reference import reference_handlers

serve(
    reference_handlers(),
    name="Fictional station",
    version="2.1",
    classes=["FAST CD/G1/0/H"],
    equipment={"maker": "Fictional Navaids", "model": "FN-400", "software_version": "2.1"},
)
