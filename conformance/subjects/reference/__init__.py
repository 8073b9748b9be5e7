"""`gbas_ref` behind the adapter protocol. Each module lists the functions that it serves in `OPERATIONS`."""

import functools
import json
from collections.abc import Mapping
from typing import Any

from conformance.adapter import PROTOCOL, Handler, Rejected, to_json
from conformance.core.discovery import modules_of
from conformance.core.protocol import Json, SubjectError
from conformance.core.scopes import CLASSES
from conformance.subjects.implementation import Implementation, checked_result, parse_strict_json
from gbas_ref import __version__
from gbas_ref.errors import InputError

NAME = "gbas_ref"
RANGING_SOURCES = ["GPS", "GLONASS", "SBAS"]


class Reference(Implementation):
    """Runs in this process, but sees and returns only JSON, as an adapter does."""

    def __init__(self, handlers: Mapping[str, Handler] | None = None) -> None:
        self._handlers = reference_handlers() if handlers is None else handlers
        described = {
            "name": NAME,
            "version": __version__,
            "classes": CLASSES,
            "operations": list(self._handlers),
            "ranging_sources": RANGING_SOURCES,
        }
        super().__init__({"protocol": PROTOCOL, **described})

    def request(self, name: str, params: Json) -> Json:
        answer = to_json(self._handlers[name](**json.loads(to_json(params))))
        try:
            return checked_result(name, parse_strict_json(answer))
        except ValueError as error:
            raise SubjectError(f"the answer to {name} cannot be used: {error}") from None

    def summary(self) -> Json:
        return {"kind": "reference", "name": NAME, "version": __version__}


def reference_handlers() -> dict[str, Handler]:
    return {each.__name__: rejecting(each) for module in modules_of(__name__) for each in module.OPERATIONS}


def rejecting(handler: Handler) -> Handler:
    @functools.wraps(handler)
    def rejecting_bad_input(**params: Any) -> Any:
        try:
            return handler(**params)
        except InputError as error:
            raise Rejected(str(error)) from None

    return rejecting_bad_input
