"""Messages as JSON objects, with the field names of `messages` and null for a special code."""

from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

from gbas_ref.errors import InputError
from gbas_ref.vdb import messages
from gbas_ref.vdb.layout import Table, located
from gbas_ref.vdb.tables import ADDITIONAL_BLOCKS, MESSAGES, SPECIAL_MEANINGS

# For each family: the field that tells its members apart, their tables, and the kind of an unknown member
_NUMBERED: dict[type, tuple[str, dict[int, Table], type]] = {
    messages.Message: ("message_type", MESSAGES, messages.UnknownMessage),
    messages.AdditionalBlock: ("block_number", ADDITIONAL_BLOCKS, messages.UnknownAdditionalBlock),
}


def message_to_json(message: messages.Message) -> dict[str, Any]:
    """Spare bits that are zero and parts that are absent are left out."""
    form: dict[str, Any] = _to_json(message)
    return form


def message_from_json(form: Any) -> messages.Message:
    """Checks the structure. The values' ranges are checked when the message is encoded."""
    message: messages.Message = _from_json(messages.Message, form)
    return message


def _to_json(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_to_json(item) for item in value]
    if is_dataclass(value):
        return {name: _to_json(item) for name, item in vars(value).items() if not _says_nothing(name, item)}
    return value


def _says_nothing(name: str, value: Any) -> bool:
    return value == 0 if name.startswith("spare") else value is None and name not in SPECIAL_MEANINGS


def _from_json(annotation: Any, form: Any) -> Any:
    choices = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
    if form is None and NoneType in choices:
        return None
    if get_origin(annotation) is tuple:
        if not isinstance(form, list):
            raise InputError("should be a list")
        return tuple(_item_from_json(get_args(annotation)[0], item, index) for index, item in enumerate(form))
    if isinstance(choices[0], type) and is_dataclass(choices[0]):
        if not isinstance(form, dict):
            raise InputError("should be an object")
        return _build(_kind_of(choices[0], form), form)
    if isinstance(form, list | dict) or (choices[0] is str and not isinstance(form, str)):
        raise InputError(f"should be {'text' if choices[0] is str else 'a single value'}")
    return form


def _item_from_json(annotation: Any, form: Any, index: int) -> Any:
    with located(f"item {index + 1}"):
        return _from_json(annotation, form)


def _kind_of(base: type, form: dict[str, Any]) -> type:
    if base is messages.FasDataSet and "data_hex" in form:
        return messages.UnknownDataSet
    if base not in _NUMBERED:
        return base
    key, tables, unknown = _NUMBERED[base]
    if not isinstance(form.get(key), int):
        raise InputError(f"needs {key}, a whole number")
    return tables[form[key]].kind if form[key] in tables else unknown


def _build(kind: type, form: dict[str, Any]) -> Any:
    annotations, required = _shape(kind)
    if unknown := [name for name in form if name not in annotations]:
        raise InputError(f"has no field {unknown[0]!r}; its fields are {', '.join(annotations)}")
    if missing := [name for name in required if name not in form]:
        raise InputError(f"lacks {', '.join(missing)}")
    values = {}
    for name, item in form.items():
        with located(name):
            values[name] = _from_json(annotations[name], item)
    return kind(**values)


@cache
def _shape(kind: type) -> tuple[dict[str, Any], list[str]]:
    members = fields(kind)
    return {each.name: each.type for each in members}, [each.name for each in members if each.default is MISSING]
