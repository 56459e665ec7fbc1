"""The signs and words of jumps, and where each one leads.

Places count whatever a frontend's music is a row of, such as measures.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from enum import Enum
from typing import Any, NamedTuple


class Kind(Enum):
    SEGNO = "segno"
    CODA = "coda"
    FINE = "Fine"
    TO_CODA = "To Coda"
    DA_CAPO = "D.C."
    DAL_SEGNO = "D.S."


_WORDS = {
    "fine": Kind.FINE,
    "coda": Kind.CODA,
    **dict.fromkeys(("tocoda", "alcoda"), Kind.TO_CODA),
    **{
        word + ending: kind
        for kind, words in {
            Kind.DA_CAPO: ("dc", "dacapo"),
            Kind.DAL_SEGNO: ("ds", "dalsegno"),
        }.items()
        for word in words
        for ending in ("", "alfine", "alcoda")
    },
}
LANDMARKS = (Kind.SEGNO, Kind.CODA)
JUMPS_BACK = (Kind.DA_CAPO, Kind.DAL_SEGNO)


class JumpSign(NamedTuple):
    kind: Kind
    # The place at which play resumes if it is a landmark, and that at which it acts otherwise.
    start: Any
    end: Any
    # What the frontend knows it by.
    clue: Any
    name: str = ""
    words: str = ""
    # The only plays of its place that it is for, counting from 1.
    plays: frozenset[int] | None = None


class Jump(NamedTuple):
    sign: JumpSign
    # Fine has none.
    target: Any

    def passes(self, other: "Jump") -> bool:
        """A D.C. al Coda passes Fine, and one al Fine passes To Coda."""
        return ("coda" if other.sign.kind is Kind.FINE else "fine") in self.sign.words.lower()


def kind_of_words(words: str) -> Kind | None:
    return _WORDS.get(re.sub(r"[.\s]", "", words).lower())


def jumps_among(signs: Iterable[JumpSign], warn: Callable[[str, Any], object]) -> list[Jump]:
    """A sign that several parts have counts once. `warn` gets a message and a clue."""
    every = sorted(signs, key=lambda sign: (sign.start, sign.end))
    codas = [sign for sign in every if sign.kind is Kind.CODA]
    if len({sign.start for sign in codas}) == 2 and all(s.kind is not Kind.TO_CODA for s in every):
        every = [
            sign._replace(kind=Kind.TO_CODA)
            if sign.kind is Kind.CODA and sign.start == codas[0].start
            else sign
            for sign in every
        ]
    # By kind and name. None stands for any name.
    landmarks: defaultdict[tuple[Kind, str | None], list[int]] = defaultdict(list)
    acting: dict[tuple[int, Kind], JumpSign] = {}
    for sign in every:
        if sign.kind in LANDMARKS:
            landmarks[sign.kind, sign.name].append(sign.start)
            landmarks[sign.kind, None].append(sign.start)
        else:
            # A jump's name and its words may be written apart.
            first = acting.get((sign.end, sign.kind), sign)
            named = sign if sign.name and not first.name else first
            acting[sign.end, sign.kind] = named._replace(words=first.words or sign.words)
    jumps = []
    for sign in acting.values():
        if sign.kind in (Kind.FINE, Kind.DA_CAPO):
            jumps.append(Jump(sign, None if sign.kind is Kind.FINE else 0))
            continue
        goal, find = (Kind.SEGNO, _latest) if sign.kind is Kind.DAL_SEGNO else (Kind.CODA, _next)
        found = [*find(landmarks[goal, sign.name], sign), *find(landmarks[goal, None], sign)]
        if found:
            jumps.append(Jump(sign, found[0]))
        else:
            warn(f"this {sign.kind.value} has no {goal.value} to go to; ignored", sign.clue)
    return jumps


def _latest(places: list[int], sign: JumpSign) -> list[int]:
    index = bisect_right(places, sign.end - 1)
    return places[max(index - 1, 0) : index]


def _next(places: list[int], sign: JumpSign) -> list[int]:
    index = bisect_left(places, sign.end)
    return places[index : index + 1]
