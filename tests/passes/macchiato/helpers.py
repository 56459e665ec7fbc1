import tempfile
from pathlib import Path

import midic
from tests.helpers import mml, only_error


def filtered(rules, song="c", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rules.mac")
        path.write_text(rules, encoding="utf-8")
        return midic.apply_filter(mml(song) if isinstance(song, str) else song, path, **options)


def printed(rules, song="c", **options):
    lines = []
    filtered(rules, song, on_print=lines.append, **options)
    return lines


def shown(expression, setup="", functions=""):
    [line] = printed(f"{functions} BEGIN SEQUENCE {{ {setup} print({expression}); }}")
    return line


def error(rules, song="c", **options):
    return only_error(filtered, rules, song, **options)


def begin(statements):
    return f"BEGIN SEQUENCE {{ {statements} }}"
