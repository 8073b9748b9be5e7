"""Counting the corrections that a screen finds odd, by kind and message type."""

from dataclasses import dataclass, field

import numpy as np

from conformance.subjects.content.tables import Array, CorrectionTable, cells_where


@dataclass
class Anomaly:
    """`worst` is the value of the largest size, and `place` is where it came."""

    count: int = 0
    sources: set[int] = field(default_factory=set)
    worst: float = 0.0
    place: str = ""


class Anomalies(dict[tuple[str, int], Anomaly]):
    def note_where(self, kind: str, table: CorrectionTable, odd: Array, values: Array) -> None:
        """`odd` and `values` have the table's shape."""
        if odd.any():
            rows, columns = cells_where(odd)
            self.note(kind, table, rows, columns, values[rows, columns])

    def note(self, kind: str, table: CorrectionTable, rows: Array, columns: Array, values: Array) -> None:
        epochs = table.epochs
        if not (fresh := epochs.fresh[rows]).any():
            return
        rows, columns, values = rows[fresh], columns[fresh], values[fresh]
        anomaly = self.setdefault((kind, table.message_type), Anomaly())
        worst = np.abs(values).argmax()
        if not anomaly.count or abs(values[worst]) > abs(anomaly.worst):
            anomaly.worst, anomaly.place = float(values[worst]), epochs.place(rows[worst])
        anomaly.count += len(rows)
        anomaly.sources.update(epochs.sources[np.unique(columns)].tolist())
