"""The grid of a study that is a map."""

from pathlib import Path

from conformance.core.yaml_file import Document
from conformance.studies.input_file import entries
from gbas_ref.analysis.maps import Grid

# The world in steps of half a degree
MAX_SITES = 260_000


def read_grid(file: Document, recording: Path | None, sweep: str | None) -> Grid | None:
    if "grid" not in file.data:
        return None
    for what, is_given in {"site": "site" in file.data, "recording": recording, "sweep": sweep}.items():
        if is_given:
            raise file.error(f"give either a grid or a {what}, not both", ["grid"])
    for entry in entries(file, "runways"):
        for key in entry.data.keys() & {"site", "threshold"}:
            raise entry.error(f"on a grid a runway end has no {key} of its own; give its distance_m", [key])
    grid = Grid(**file.data["grid"])
    if grid.south_deg > grid.north_deg:
        raise file.error("south_deg lies north of north_deg", ["grid"])
    if grid.size > MAX_SITES:
        raise file.error(f"the grid has {grid.size:,} sites, and the limit is {MAX_SITES:,}", ["grid", "step_deg"])
    return grid
