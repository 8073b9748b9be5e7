"""Turn Python functions into an adapter. This file needs only the standard library, and may be copied."""

import json
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from typing import Any

__all__ = ["NotOffered", "Rejected", "serve"]

PROTOCOL = 1
NOT_OFFERED = -32601
REJECTED = 1
INTERNAL_ERROR = -32603

Handler = Callable[..., Any]


class Rejected(Exception):
    """Raise this where the implementation refuses its input, as it should a message with a bad CRC."""


class NotOffered(Exception):
    """Raise this where the implementation lacks what the request needs. The case is then not tested."""


def serve(
    operations: Iterable[Handler] | Mapping[str, Handler],
    *,
    name: str,
    version: str,
    classes: Iterable[str],
    conditions: Mapping[str, bool] | None = None,
    equipment: Mapping[str, str] | None = None,
    message_types: Iterable[int] | None = None,
    additional_blocks: Iterable[int] | None = None,
    ranging_sources: Iterable[str] | None = None,
) -> None:
    """Answer requests until standard input ends.

    Each function is named after its operation, takes the parameters as keyword arguments, and returns the
    result. What it prints goes to the log. `equipment` may name the maker, model, serial_number,
    software_version and gbas_id. `message_types` and `additional_blocks` list what a codec handles.
    `ranging_sources` lists "GLONASS" and "SBAS" if the scenarios may hold them.
    """
    handlers = dict(operations) if isinstance(operations, Mapping) else {each.__name__: each for each in operations}
    description = {
        "protocol": PROTOCOL,
        "name": name,
        "version": version,
        "classes": list(classes),
        "operations": list(handlers),
        "conditions": dict(conditions or {}),
        "equipment": dict(equipment or {}),
    }
    listed = {
        "message_types": message_types,
        "additional_blocks": additional_blocks,
        "ranging_sources": ranging_sources,
    }
    description |= {key: list(values) for key, values in listed.items() if values is not None}
    handlers["describe"] = lambda: description
    # Moving the descriptor also keeps C extensions, and text still in Python's buffer, out of the replies.
    with os.fdopen(os.dup(1), "w", encoding="utf-8") as replies:
        os.dup2(2, 1)
        sys.stdout.flush()
        sys.stdout = sys.stderr
        for line in sys.stdin.buffer:
            print(_reply(handlers, json.loads(line)), file=replies, flush=True)


def to_json(value: Any) -> str:
    """NumPy's arrays and scalars count as the lists and numbers that they hold."""
    return json.dumps(value, default=lambda array: array.tolist())


def _reply(handlers: Mapping[str, Handler], request: dict[str, Any]) -> str:
    envelope = {"jsonrpc": "2.0", "id": request["id"]}
    try:
        if request["method"] not in handlers:
            raise NotOffered(request["method"])
        return to_json({**envelope, "result": handlers[request["method"]](**request.get("params", {}))})
    except NotOffered as error:
        code, message = NOT_OFFERED, str(error)
    except Rejected as error:
        code, message = REJECTED, str(error)
    except Exception as error:
        traceback.print_exc()
        code, message = INTERNAL_ERROR, f"{type(error).__name__}: {error}"
    return to_json({**envelope, "error": {"code": code, "message": message}})
