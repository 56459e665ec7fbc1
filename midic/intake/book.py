"""A book is a file of several songs."""

from collections.abc import Callable
from typing import NamedTuple

from midic.context import Context
from midic.ir.song import Song


class Piece(NamedTuple):
    """One song of a book. It holds its own text, and can be sent to another process."""

    # For the name of its output. It is empty if the book has no other song.
    suffix: str
    read: Callable[[Context], Song]
    # For a list to pick from.
    title: str = ""
    # Where it starts in the book.
    line: int = 1
