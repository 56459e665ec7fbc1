"""Lays `w:` lines over the notes of a voice."""

import re

from midic.diagnostics import Report
from midic.frontends.abc.escapes import unescaped
from midic.frontends.abc.score import Sound
from midic.ir.source_map import Site

_TOKEN = re.compile(
    r"(?P<syllable>(?:\\\S|[^-\s_*|])+)(?P<goes_on>(?=[\s_]*+-))?|(?<![^-\s])-|[_*|]"
)


class Lyrics:
    def __init__(self, report: Report) -> None:
        self._report = report
        # The notes since the last `w:`, each with a number for its bar.
        self.unsung: list[tuple[Sound, int]] = []
        # The notes that the last `w:` lay over. A further verse lies over them again.
        self._sung: list[tuple[Sound, int]] = []
        self.has_new_music = False
        # A line that ended in a backslash.
        self._begun: tuple[str, Site] | None = None

    def add(self, text: str, site: Site) -> None:
        earlier = self._begun[0] + " " if self._begun else ""
        self._begun = earlier + text.removesuffix("\\"), site
        if not text.endswith("\\"):
            self.finish()

    def finish(self) -> None:
        if self._begun:
            if self.has_new_music:
                self._sung, self.unsung, self.has_new_music = self.unsung, [], False
            syllables, self._begun = self._syllables(*self._begun), None
            for index, (sound, _) in enumerate(self._sung):
                sound.verses += (syllables.get(index, ""),)

    def _syllables(self, text: str, site: Site) -> dict[int, str]:
        """By the index of their note."""
        syllables, index, notes = {}, 0, self._sung
        for token in _TOKEN.finditer(text):
            if token[0] == "|":
                while 0 < index < len(notes) and notes[index][1] == notes[index - 1][1]:
                    index += 1
                continue
            if token["syllable"]:
                space = " " if token["goes_on"] is None else ""
                syllables[index] = unescaped(token["syllable"], is_lyric=True) + space
            index += 1
        if max(syllables, default=-1) >= len(notes):
            message = "this line has more syllables than there are notes"
            self._report.warn(message, site.place, code="extra-syllables")
        return syllables
