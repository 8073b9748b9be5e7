"""The conformance suite as the judge of a mutant."""

import hashlib
import json
import signal
import sys
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.subject import Lines, fresh_handlers, tracing
from conformance.adapter import Handler, NotOffered, Rejected, to_json
from conformance.core.findings import Outcome, finding_from
from conformance.core.protocol import Json, SubjectError
from conformance.running.plan import PlannedCase
from conformance.running.results import BAD
from conformance.running.run import Run
from conformance.subjects.implementation import request_key
from conformance.subjects.reference import Reference

_CPU_LIMIT_PER_REQUEST_S = 10


@dataclass
class Request:
    digest: str
    operation: str
    params: str
    answer: str
    seconds: float
    lines: Lines
    cases: dict[str, PlannedCase] = field(default_factory=dict)


class Trial:
    """Learns once which lines each request runs, so that a mutant is asked only what can reach it."""

    def __init__(
        self,
        run: Run,
        cases: Iterable[PlannedCase],
        handler_modules: Sequence[str],
        files: Sequence[Path],
        failures_only: bool,
    ) -> None:
        self._killing = set(BAD if failures_only else Outcome)
        with tracing(files) as self._import_lines:
            learner = _Learner(fresh_handlers(handler_modules), files)
        self._modules, self._outcomes = handler_modules, {}
        self._run = _LearningRun(**vars(run) | {"sources": [learner], "_shared": {}})
        for planned in cases:
            learner.case = planned
            self._outcomes[planned.id] = _outcome(planned, self._run)
            if self._outcomes[planned.id] in BAD:
                raise RuntimeError(f"the unchanged reference fails {planned.id}")
        self.requests = list(learner.requests.values())

    def requests_reaching(self, mutant: Mutant) -> list[Request]:
        lines = {(str(mutant.file), line) for line in mutant.statement_lines}
        on_import = mutant.runs_on_import or lines & self._import_lines
        return [each for each in self.requests if on_import or lines & each.lines]

    def withstood(self, file: Path, source: str, requests: Iterable[Request], judge_all: bool) -> Iterator[Request]:
        """The requests, up to the first that costs a case its outcome. Call it in a process of its own.

        A request that gets the reference's answer needs no judging, unless `judge_all` asks for it.
        """
        signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_LIMIT_PER_REQUEST_S)
        handlers, judged = fresh_handlers(self._modules, file, source), set()
        run = self._run.for_subject(Reference(handlers))
        for request in requests:
            signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_LIMIT_PER_REQUEST_S)
            if judge_all or _answer(handlers[request.operation], request.params) != request.answer:
                for name in sorted(request.cases.keys() - judged):
                    signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_LIMIT_PER_REQUEST_S)
                    if _outcome(request.cases[name], run) in self._killing - {self._outcomes[name]}:
                        return
                    judged.add(name)
            yield request


@dataclass
class _LearningRun(Run):
    """Shared work is done once, and each case that uses it is still noted against the requests behind it."""

    _behind: dict[Hashable, list[Request]] = field(default_factory=dict)

    def shared(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        [learner] = self.sources
        if key in self._behind:
            for request in self._behind[key]:
                learner.note(request)
            return self._shared[key]
        before = len(learner.asked)
        value = super().shared(key, compute)
        self._behind[key] = learner.asked[before:]
        return value

    def for_subject(self, subject: Reference) -> Run:
        """With only the shared work that asked the subject nothing."""
        kept = {key: value for key, value in self._shared.items() if not self._behind[key]}
        return Run(self.catalogue, self.targets, [subject], _shared=kept)


class _Learner(Reference):
    case: PlannedCase

    def __init__(self, handlers: dict[str, Handler], files: Sequence[Path]) -> None:
        super().__init__(handlers)
        self.requests: dict[str, Request] = {}
        self.asked: list[Request] = []
        self._files = files

    def call(self, name: str, params: Json) -> Json:
        if name in self._handlers:
            digest = hashlib.sha256(request_key(name, params).encode()).hexdigest()[:12]
            if digest not in self.requests:
                text, started = to_json(params), time.process_time()
                with tracing(self._files) as lines:
                    answer = _answer(self._handlers[name], text)
                self.requests[digest] = Request(digest, name, text, answer, time.process_time() - started, lines)
            self.note(self.requests[digest])
        return super().call(name, params)

    def note(self, request: Request) -> None:
        request.cases[self.case.id] = self.case
        self.asked.append(request)


def _outcome(planned: PlannedCase, run: Run) -> Outcome:
    module, _, name = planned.test.partition(":")
    try:
        return getattr(sys.modules[module], name)(record=planned.record, case=planned.case, run=run).outcome
    except (NotOffered, Rejected, SubjectError) as error:
        return finding_from(error).outcome


def _answer(handler: Handler, params: str) -> str:
    try:
        return to_json(handler(**json.loads(params)))
    except (Rejected, NotOffered) as error:
        return type(error).__name__
