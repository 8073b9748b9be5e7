"""When to stop asking an adapter that keeps going wrong."""

from collections import Counter

# A hang costs a whole time-out, so it uses up patience faster than a crash does.
_HANG_STRIKES = 10
_STRIKES_FOR_AN_OPERATION = 20
_STRIKES_FOR_THE_ADAPTER = 50
_HANGS_IN_ALL = 12


class Patience:
    """Counts faults since the last good answer, for each operation and for the adapter as a whole."""

    def __init__(self) -> None:
        self._by_operation: Counter[str] = Counter()
        self._in_a_row = 0
        self._hangs = 0
        self._last_fault = ""

    def answered(self, operation: str) -> None:
        self._by_operation[operation] = self._in_a_row = 0

    def faulted(self, operation: str, description: str, hung: bool) -> None:
        strikes = _HANG_STRIKES if hung else 1
        self._by_operation[operation] += strikes
        self._in_a_row += strikes
        self._hangs += hung
        self._last_fault = description

    def give_up(self, description: str) -> None:
        self._in_a_row, self._last_fault = _STRIKES_FOR_THE_ADAPTER, description

    def exhausted(self, operation: str) -> str | None:
        """Why `operation` is no longer requested, or None while it still is."""
        if self._in_a_row >= _STRIKES_FOR_THE_ADAPTER or self._hangs >= _HANGS_IN_ALL:
            return f"not requested, because the adapter kept failing; its last fault: {self._last_fault}"
        if self._by_operation[operation] >= _STRIKES_FOR_AN_OPERATION:
            return f"not requested, because the adapter kept failing on {operation}"
        return None
