"""The files of `page/` as one. An import map gives each module as a `data:` URL."""

import json
import posixpath
import re
from base64 import b64encode
from collections.abc import Iterable, Iterator
from functools import cache
from html import escape
from importlib import resources
from importlib.resources.abc import Traversable

from midic.backends.html.data import NamedPairData, ReviewIndex, SongData

PLAYER, REVIEW = "main", "review"
_RELATIVE_IMPORT = re.compile(r'(?<=from ")\.\.?/[^"]+')


def page_with(
    title: str,
    song: SongData | ReviewIndex,
    samples: dict[str, str] | None = None,
    kind: str = PLAYER,
    further: Iterable[NamedPairData] = (),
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
    """Only the review page has the folder `review/`, whose `main.js` replaces the player's."""
    files = dict(_texts_below(resources.files("midic.backends.html") / "page"))
    if kind != REVIEW:
        files = {path: text for path, text in files.items() if not path.startswith("review/")}
    imports = {
        f"midic/{path}": _as_url(path, files[path])
        for path in sorted(files)
        if path.endswith(".js")
    }
    if kind == REVIEW:
        imports["midic/main.js"] = imports.pop("midic/review/main.js")
    return files["index.html"], {
        "style": files["style.css"] + files.get("review/style.css", ""),
        "review": files.get("review/panel.html", ""),
        "modules": json.dumps({"imports": imports}),
    }


def _texts_below(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, str]]:
    for each in folder.iterdir():
        if each.is_dir():
            yield from _texts_below(each, f"{prefix}{each.name}/")
        elif each.name.endswith((".js", ".css", ".html")):
            yield prefix + each.name, each.read_text(encoding="utf-8")


def _as_url(path: str, code: str) -> str:
    """A `data:` URL has no folder for a relative import to start from, so each is given in full."""
    folder = posixpath.dirname(f"midic/{path}")
    code = _RELATIVE_IMPORT.sub(lambda found: posixpath.normpath(f"{folder}/{found[0]}"), code)
    return "data:text/javascript;base64," + b64encode(code.encode()).decode()
