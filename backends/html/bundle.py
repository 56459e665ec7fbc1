"""The files of `page/` as one. An import map gives each module as a `data:` URL."""

import json
import re
from base64 import b64encode
from collections.abc import Iterable
from functools import cache
from html import escape
from importlib import resources
from importlib.resources.abc import Traversable
from typing import Any

PLAYER, REVIEW = "main", "review"


def page_with(
    title: str,
    song: dict[str, Any],
    samples: dict[str, str] | None = None,
    kind: str = PLAYER,
    further: Iterable[object] = (),
) -> bytes:
    """Each of `further` gets an element of its own, so that the page reads it only when needed."""
    template, fixed = _fixed_parts(kind)
    elements = (
        f'<script type="application/json" id="song-{number}">{_as_json(each)}</script>\n'
        for number, each in enumerate(further)
    )
    parts = {**fixed, "title": escape(title), "song": _as_json(song), "further": "".join(elements)}
    parts["samples"] = json.dumps(samples or {})
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], template).encode(errors="replace")


def _as_json(data: object) -> str:
    # With no `<` in it, no text of the user's can end the script element.
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


@cache
def _fixed_parts(kind: str) -> tuple[str, dict[str, str]]:
    """Only the review page has the files whose names start with its own."""
    folder = resources.files("midic.backends.html") / "page"
    names = sorted(file.name for file in folder.iterdir())
    names = [name for name in names if kind == REVIEW or not name.startswith(REVIEW)]
    imports = {f"midic/{name}": _as_url(folder / name) for name in names if name.endswith(".js")}
    imports["midic/main.js"] = imports.pop(f"midic/{kind}.js")

    def text(*wanted: str) -> str:
        return "".join(
            (folder / name).read_text(encoding="utf-8") for name in wanted if name in names
        )

    return text("index.html"), {
        "style": text("style.css", "review.css"),
        "review": text("review.html"),
        "modules": json.dumps({"imports": imports}),
    }


def _as_url(path: Traversable) -> str:
    # A `data:` URL has no folder for `./` to start from.
    code = path.read_text(encoding="utf-8").replace('from "./', 'from "midic/')
    return "data:text/javascript;base64," + b64encode(code.encode()).decode()
