"""The review page: the songs that have changed, each before and after, and those that fail."""

from typing import NamedTuple

from midic.backends.html.bundle import REVIEW, page_with
from midic.backends.html.data import NamedPairData, PairData, ReviewIndex


class Review(NamedTuple):
    data: PairData
    # By their names, which are the same for all songs.
    samples: dict[str, str]


class ReviewPage:
    def __init__(self) -> None:
        self._songs: list[tuple[str, str]] = []
        self._data: list[NamedPairData] = []
        self._failures: list[tuple[str, str]] = []
        self._remarks: list[tuple[str, str]] = []
        self._samples: dict[str, str] = {}

    def add(self, name: str, verdict: str, review: Review, old_name: str | None = None) -> None:
        """`old_name` is for a comparison of two files."""
        self._songs.append((_label(name, old_name), verdict))
        self._data.append({**review.data, "names": [old_name or name, name]})
        self._samples |= review.samples

    def add_failure(self, name: str, reason: str, old_name: str | None = None) -> None:
        """For a song that fails for a reason which cannot be heard, such as an error."""
        self._failures.append((_label(name, old_name), reason))

    def add_remark(self, name: str, remark: str) -> None:
        """For a song that passes, and has nothing to be heard."""
        self._remarks.append((name, remark))

    def written(self, unchanged: int) -> bytes:
        heard = {name for name, _ in self._songs}
        index: ReviewIndex = {
            # A song that does not compile comes before one that only lacks its golden file.
            "failures": sorted(self._failures, key=lambda failure: failure[0] in heard),
            "songs": self._songs,
            "remarks": self._remarks,
            "unchanged": unchanged,
        }
        return page_with("What changed", index, self._samples, REVIEW, self._data)


def _label(name: str, old_name: str | None) -> str:
    return f"{old_name} → {name}" if old_name else name
