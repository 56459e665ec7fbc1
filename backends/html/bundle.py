"""The files of `page/` as one. An import map gives each module as a `data:` URL."""

import json
import re
from base64 import b64encode
from functools import cache
from html import escape
from importlib import resources
from importlib.resources.abc import Traversable
from typing import Any


def page_with(title: str, song: dict[str, Any], samples: dict[str, str] | None = None) -> bytes:
    # With no `<` in it, no text of the user's can end the script element.
    data = json.dumps(song, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    template, fixed = _fixed_parts()
    parts = {**fixed, "title": escape(title), "song": data, "samples": json.dumps(samples or {})}
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], template).encode(errors="replace")


@cache
def _fixed_parts() -> tuple[str, dict[str, str]]:
    folder = resources.files("midic.backends.html") / "page"
    scripts = sorted(file.name for file in folder.iterdir() if file.name.endswith(".js"))
    imports = {f"midic/{name}": _as_url(folder / name) for name in scripts}
    style = (folder / "style.css").read_text(encoding="utf-8")
    template = (folder / "index.html").read_text(encoding="utf-8")
    return template, {"style": style, "modules": json.dumps({"imports": imports})}


def _as_url(path: Traversable) -> str:
    # A `data:` URL has no folder for `./` to start from.
    code = path.read_text(encoding="utf-8").replace('from "./', 'from "midic/')
    return "data:text/javascript;base64," + b64encode(code.encode()).decode()
