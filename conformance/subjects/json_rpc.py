"""Requests and replies as lines of JSON-RPC 2.0."""

import json

from conformance.adapter import NOT_OFFERED, REJECTED, NotOffered, Rejected
from conformance.core.protocol import InvalidParamsError, Json, SubjectError
from conformance.subjects.implementation import checked_result, parse_strict_json

_EXCERPT_LENGTH = 200
_LONGEST_DATA = 2000
_INVALID_PARAMS = -32602


def request_line(request_id: int | str, name: str, params: Json) -> bytes:
    return json.dumps({"jsonrpc": "2.0", "id": request_id, "method": name, "params": params}).encode()


def result_of(line: bytes, request_id: int | str, name: str) -> Json:
    """The checked result in a reply, or `NotOffered`, `Rejected` or `SubjectError`."""
    try:
        reply = parse_strict_json(line)
    except UnicodeDecodeError as error:
        cause = f"byte {line[error.start]:#04x} at position {error.start} is not UTF-8, as with a Windows code page"
        raise SubjectError(f"in the answer to {name}, {cause}; write UTF-8, or escape it as \\u00b0") from None
    except json.JSONDecodeError:
        raise SubjectError(
            f"the adapter wrote {_excerpt(line)}, which is not JSON; logs belong on standard error"
        ) from None
    except ValueError as error:
        raise SubjectError(f"the answer to {name} cannot be used: {error}") from None
    if not isinstance(reply, dict) or reply.get("id") != request_id or ("result" in reply) == _has_error(reply):
        raise SubjectError(f"the adapter wrote {_excerpt(line)}, which is no reply to request {request_id}")
    if "result" in reply:
        return checked_result(name, reply["result"])
    code, message = reply["error"].get("code"), str(reply["error"].get("message", ""))[:_EXCERPT_LENGTH]
    if (data := reply["error"].get("data")) is not None:
        text = data if isinstance(data, str) else json.dumps(data, ensure_ascii=False)
        message += f" (data: {text[:_LONGEST_DATA]}{'…' * (len(text) > _LONGEST_DATA)})"
    if code == NOT_OFFERED:
        raise NotOffered(f"the adapter does not offer this case of {name}" + (f" ({message})" if message else ""))
    if code == REJECTED and code is not True:
        raise Rejected(message)
    kind = InvalidParamsError if code == _INVALID_PARAMS else SubjectError
    raise kind(f"the adapter answered {name} with error {str(code)[:20]}: {message}")


def _has_error(reply: Json) -> bool:
    return isinstance(reply.get("error"), dict)


def _excerpt(line: bytes) -> str:
    text = line[:_EXCERPT_LENGTH].decode(errors="replace").strip()
    return repr(text + ("…" if len(line) > _EXCERPT_LENGTH else ""))
