"""The conformance suite as the judge of one mutant after another."""

import importlib
import json
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from importlib.machinery import SourceFileLoader
from types import FrameType
from typing import Any

from benchmarks.mutation.mutants import Mutant
from conformance.adapter import NotOffered, Rejected, to_json
from conformance.running.cases import Outcome, finding_from
from conformance.running.execution import plan_suite
from conformance.running.plan import PlannedCase
from conformance.running.run import Run
from conformance.subjects.implementation import request_key
from conformance.subjects.protocol import Json, SubjectError
from conformance.subjects.reference import Reference, reference_handlers

_REFERENCE_PACKAGE = "conformance.subjects.reference"
_CPU_LIMIT_S = 60
_SURVIVED = 0


@dataclass
class Request:
    operation: str
    params: str
    answer: str = ""
    seconds: float = 0.0
    lines: set[tuple[str, int]] = field(default_factory=set)
    cases: list[PlannedCase] = field(default_factory=list)


class Trial:
    """Learns once which lines each request runs, so that a mutant is asked only what can reach it."""

    def __init__(self, run: Run, operations: Iterable[str]) -> None:
        self._run = run
        self._handlers = {name: each for name, each in reference_handlers().items() if name in set(operations)}
        self._requests: dict[str, Request] = {}
        self._outcomes: dict[str, Outcome] = {}
        learner = _Learner(self._handlers, self._requests)
        for planned in plan_suite(replace(run, sources=[learner])):
            learner.case = planned
            # Without what cases share, each one makes all its own requests.
            self._outcomes[planned.id] = _outcome(planned, replace(run, sources=[learner], _shared={}))
            if self._outcomes[planned.id] in (Outcome.FAIL, Outcome.ERROR):
                raise RuntimeError(f"the unchanged reference fails {planned.id}")

    def kills(self, mutant: Mutant) -> bool:
        """Whether any case loses its outcome. A crash or an endless loop counts, as it would give `error`."""
        reached = {(str(mutant.file), line) for line in mutant.statement_lines}
        requests = [each for each in self._requests.values() if mutant.runs_on_import or reached & each.lines]
        # A function that no request runs may still run on import, to build a table.
        requests = requests or list(self._requests.values())
        if (child := os.fork()) == 0:
            status = 1
            try:
                signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_LIMIT_S)
                status = int(self._fails(mutant, sorted(requests, key=lambda request: request.seconds)))
            finally:
                os._exit(status)
        return os.waitpid(child, 0)[1] != _SURVIVED

    def _fails(self, mutant: Mutant, requests: list[Request]) -> bool:
        handlers = _mutated_handlers(mutant, {name: each.__module__ for name, each in self._handlers.items()})
        run = replace(self._run, sources=[Reference(handlers)], _shared={})
        return any(
            _answer(handlers[request.operation], request.params) != request.answer
            and any(_outcome(case, run) != self._outcomes[case.id] for case in request.cases)
            for request in requests
        )


def _outcome(planned: PlannedCase, run: Run) -> Outcome:
    module, _, name = planned.test.partition(":")
    try:
        return getattr(sys.modules[module], name)(record=planned.record, case=planned.case, run=run).outcome
    except (NotOffered, Rejected, SubjectError) as error:
        return finding_from(error).outcome


class _Learner(Reference):
    case: PlannedCase

    def __init__(self, handlers: dict[str, Callable[..., Any]], requests: dict[str, Request]) -> None:
        super().__init__(handlers)
        self._learnt = requests

    def call(self, name: str, params: Json) -> Json:
        if name in self._handlers:
            key = request_key(name, params)
            if key not in self._learnt:
                self._learnt[key] = _traced(Request(name, to_json(params)), self._handlers[name])
            self._learnt[key].cases.append(self.case)
        return super().call(name, params)


def _traced(request: Request, handler: Callable[..., Any]) -> Request:
    def trace(frame: FrameType, event: str, argument: Any) -> Any:
        request.lines.add((frame.f_code.co_filename, frame.f_lineno))
        return trace if "gbas_ref" in frame.f_code.co_filename else None

    started = time.process_time()
    sys.settrace(trace)
    try:
        request.answer = _answer(handler, request.params)
    finally:
        sys.settrace(None)
    request.seconds = time.process_time() - started
    return request


def _answer(handler: Callable[..., Any], params: str) -> str:
    try:
        return to_json(handler(**json.loads(params)))
    except (Rejected, NotOffered) as error:
        return type(error).__name__


def _mutated_handlers(mutant: Mutant, modules: dict[str, str]) -> dict[str, Callable[..., Any]]:
    """Imports the subject afresh. The suite keeps the unchanged modules with which it builds and reads streams."""
    for name in list(sys.modules):
        if name.startswith(("gbas_ref", _REFERENCE_PACKAGE)) and name != "gbas_ref.errors":
            del sys.modules[name]
    original = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> Any:
        mutated = loader.path == str(mutant.file)
        return compile(mutant.source(), loader.path, "exec") if mutated else original(loader, name)

    SourceFileLoader.get_code = get_code
    rejecting = importlib.import_module(_REFERENCE_PACKAGE).rejecting
    return {name: rejecting(getattr(importlib.import_module(module), name)) for name, module in modules.items()}
