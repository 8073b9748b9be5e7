"""Each mutant in a process of its own, asked first what killed it before, or killed its neighbours."""

import gc
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from multiprocessing.sharedctypes import RawValue
from typing import Any

from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.trial import Request, Trial


class Campaign:
    """`killers` holds the digest of the request that killed each mutant. It decides only the order of asking."""

    def __init__(self, trial: Trial, mutants: Sequence[Mutant], killers: dict[str, str]) -> None:
        self._trial, self._mutants, self._killers = trial, mutants, killers
        gc.freeze()

    def check_null_mutant(self, mutants: Sequence[Mutant]) -> None:
        """The unchanged source must keep every case's outcome, or the kills would be the driver's own doing."""
        for index, mutant in enumerate({each.file: each for each in mutants}.values()):
            child, _ = self._start(
                mutant, self._trial.requests[:: len(self._trial.requests) if index else 1], unchanged=True
            )
            if os.waitpid(child, 0)[1]:
                raise RuntimeError(f"the unchanged {mutant.file.name} is killed")

    def results(self, mutants: Sequence[Mutant], processes: int) -> Iterator[tuple[Mutant, bool]]:
        """Each with whether it was killed. A crash or an endless loop counts, as it would give `error`."""
        waiting, running = list(reversed(mutants)), {}
        while waiting or running:
            while waiting and len(running) < processes:
                mutant = waiting.pop()
                requests = self._likeliest_first(mutant)
                child, withstood = self._start(mutant, requests)
                running[child] = mutant, requests, withstood
            child, status = os.wait()
            mutant, requests, withstood = running.pop(child)
            if status:
                self._killers[mutant.name] = requests[withstood.value].digest
            else:
                self._killers.pop(mutant.name, None)
            yield mutant, bool(status)

    def _likeliest_first(self, mutant: Mutant) -> list[Request]:
        promise = defaultdict[str | None, float](float)
        for other in self._mutants:
            lines_apart = abs(other.statement_lines.start - mutant.statement_lines.start)
            promise[self._killers.get(other.name)] += 1 / (1 + (lines_apart if other.file == mutant.file else 1000))
        promise[self._killers.get(mutant.name)] = float("inf")
        return sorted(self._trial.requests_reaching(mutant), key=lambda each: (-promise[each.digest], each.seconds))

    def _start(self, mutant: Mutant, requests: Sequence[Request], unchanged: bool = False) -> tuple[int, Any]:
        """The child, and its count of the requests that the mutant has withstood."""
        withstood = RawValue("i", 0)
        if (child := os.fork()) == 0:
            try:
                source = mutant.module.code if unchanged else mutant.source()
                for _ in self._trial.withstood(mutant.file, source, requests, judge_all=unchanged):
                    withstood.value += 1
            finally:
                os._exit(withstood.value < len(requests))
        return child, withstood
