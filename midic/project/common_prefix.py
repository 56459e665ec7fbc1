"""Where two texts, or two files, first differ."""

from typing import AnyStr


def common_prefix_length(first: AnyStr, second: AnyStr) -> int:
    differing = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))
