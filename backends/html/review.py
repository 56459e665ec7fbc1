"""The review page: the songs that have changed, each before and after."""

from typing import Any, NamedTuple

from midic.backends.html.bundle import REVIEW, page_with


class Review(NamedTuple):
    data: dict[str, Any]
    # By their names, which are the same for all songs.
    samples: dict[str, str]


class ReviewPage:
    def __init__(self) -> None:
        self._songs: list[tuple[str, str]] = []
        self._data: list[dict[str, Any]] = []
        self._remarks: list[tuple[str, str]] = []
        self._samples: dict[str, str] = {}

    def add(self, name: str, verdict: str, review: Review) -> None:
        self._songs.append((name, verdict))
        self._data.append(review.data)
        self._samples |= review.samples

    def add_remark(self, name: str, remark: str) -> None:
        """For a song that has nothing to be heard side by side."""
        self._remarks.append((name, remark))

    def written(self, unchanged: int) -> bytes:
        index = {"songs": self._songs, "remarks": self._remarks, "unchanged": unchanged}
        return page_with("What changed", index, self._samples, REVIEW, self._data)
