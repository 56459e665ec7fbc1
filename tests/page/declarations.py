"""Puts the types of `midic.backends.html.data` into TypeScript. Run it to write `data.d.ts`."""

import json
from importlib import resources
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

from midic.backends.html import data

FILE = resources.files("midic.backends.html") / "page/data.d.ts"
_HEADING = "// Written from ../data.py, which explains it, by: python -m tests.page.declarations\n"
_PLAIN = {int: "number", float: "number", str: "string", bool: "boolean", NoneType: "null"}


def declarations():
    records = filter(is_typeddict, vars(data).values())
    return "\n".join([_HEADING, *map(interface, records)])


def interface(record):
    fields = (
        f"  {name}{'?' if name in record.__optional_keys__ else ''}: {_spelt(kind)};\n"
        for name, kind in get_type_hints(record).items()
    )
    return f"export interface {record.__name__} {{\n{''.join(fields)}}}\n"


def _spelt(kind):
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        return " | ".join(map(json.dumps, arguments))
    parts = [_spelt(each) for each in arguments]
    if origin in (Union, UnionType):
        return " | ".join(parts)
    if origin is list:
        return f"({parts[0]})[]" if "|" in parts[0] else f"{parts[0]}[]"
    if origin is tuple:
        return f"[{', '.join(parts)}]"
    if origin is dict:
        return f"Record<{', '.join(parts)}>"
    return kind.__name__ if is_typeddict(kind) else _PLAIN[kind]


if __name__ == "__main__":
    FILE.write_text(declarations(), encoding="utf-8", newline="\n")
