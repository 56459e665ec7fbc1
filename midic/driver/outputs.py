"""One input may give several outputs. Each is known by a suffix to the output's name."""

import os
from collections.abc import Iterator

from midic.context import Context
from midic.intake.trust import UntrustedPath, untrusted
from midic.ir.song import Song


def outputs_of(song: Song, context: Context) -> Iterator[tuple[str, Song]]:
    if context.options.split is None:
        yield "", song
        return
    from midic.passes.choose_parts import split

    yield from split(song, context)


def suffixed(path: str, suffix: str) -> str:
    if not suffix:
        return path
    stem, extension = os.path.splitext(path)
    home = path.home if isinstance(path, UntrustedPath) else os.path.dirname(path)
    return untrusted(stem + suffix + extension, home)
