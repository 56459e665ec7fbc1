"""The syllables of `#lyric` that wait for their notes."""

from collections import deque

from midic import ir
from midic.ir import Event


class Lyrics:
    def __init__(self) -> None:
        # Each syllable, with the index of its directive's token.
        self.waiting: deque[tuple[str, int]] = deque()
        self._has_begun = False
        # By their token: the syllables that found no note.
        self.left_over: dict[int, list[str]] = {}
        # For the source map: the token of each event, by the event's identity.
        self.tokens: dict[int, int] = {}

    def add(self, syllables: list[str], token: int) -> None:
        """Directives with no note between them make one verse."""
        if self._has_begun:
            self.finish()
        self.waiting += [(syllable, token) for syllable in syllables]

    def sing(self, tick: int, events: list[Event]) -> None:
        self._has_begun = True
        syllable, token = self.waiting.popleft()
        if syllable:
            events.append(ir.text_event(tick, ir.LYRIC, syllable))
            self.tokens[id(events[-1])] = token

    def finish(self) -> None:
        for syllable, token in self.waiting:
            if syllable:
                self.left_over.setdefault(token, []).append(syllable.strip())
        self.waiting.clear()
        self._has_begun = False
