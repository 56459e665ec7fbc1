"""Words as lines of a few bars. Each part states its settings, and each line its octave."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain
from operator import itemgetter

from midic.backends.mml.rhythm import Word
from midic.ir.timing import TimeMap

_SHARPS = ("c", "c+", "d", "d+", "e", "f", "f+", "g", "g+", "a", "a+", "b")
_FLATS = ("c", "d-", "d", "e-", "e", "f", "g-", "g", "a-", "a", "b-", "b")
_BARS_PER_LINE = 4
# In notes: a bar that would overfill a line starts the next, and a very long one is cut.
_FULL_LINE, _LONGEST_LINE = 26, 36
# A new `l` must spare this many lengths.
_WORTH_A_CHANGE = 3
# By the change of octave. A greater one is written with `o`.
_SHIFTS = {-2: ">>", -1: ">", 0: "", 1: "<", 2: "<<"}

Bar = tuple[int, list[Word]]


class Layout:
    def __init__(self, time: TimeMap, uses_flats: bool) -> None:
        self._time = time
        self._bar_start = cache(time.bar_start)
        self._spelled = cache(_spelled)
        self._names = _FLATS if uses_flats else _SHARPS
        self._chords: dict[object, tuple[str, int | None, int]] = {}
        self._reset()

    def _reset(self) -> None:
        self._length = self._usual_length = ""
        self._octave: int | None = None
        self._velocity = self._ratio = -1

    def _forget_octave(self) -> None:
        self._octave = None

    def part(
        self, words: list[Word], channel: int | None = None, syllables: dict[int, str] | None = None
    ) -> list[str]:
        """With a `|` wherever a bar of a part with notes ends between two words."""
        self._reset()
        end = words[-1].tick if any(word.keys for word in words) else None
        # The last word only says where the part ends.
        words = words[:-1]
        lines = []
        opening = [] if channel is None else [f"@ch{channel + 1}"]
        if words and words[0].text.startswith(("@", "p", "x")):
            opening.append(words[0].text)
            words = words[1:]
        all_bars = self._bars(words)
        checked = set() if end is None else self._ending_on_a_bar_line(all_bars, end)
        for bars in self._lines(all_bars):
            self._forget_octave()
            line = list(chain.from_iterable(map(itemgetter(1), bars)))
            self._choose_length(line)
            if syllables and (verse := _verse(line, syllables)):
                lines.append(verse)
            texts = [self._bar(bar) + (" |" if id(bar) in checked else " ") for _, bar in bars]
            text = " ".join(texts).rstrip()
            # Every line's first note states the octave.
            has_notes = self._octave is not None
            lines.append(f"{text}  // bar {bars[0][0]}" if has_notes else text)
        return [" ".join(opening), *lines] if opening else lines

    def _ending_on_a_bar_line(self, bars: list[Bar], end: int) -> set[int]:
        """By the identity of their words."""
        following = [(number, bar[0].tick) for number, bar in bars[1:]]
        following.append((self._time.position(end)[0], end))
        return {
            id(bar)
            for (_, bar), (number, tick) in zip(bars, following, strict=False)
            if bar[-1].tick < tick == self._bar_start(number)
        }

    def _lines(self, bars: list[Bar]) -> Iterator[list[Bar]]:
        line: list[Bar] = []
        size, last_bar, is_closed = 0, 0, False
        for number, bar in bars:
            is_directive = bar[0].text.startswith("#")
            weight = 0
            for word in bar:
                weight += len(word.keys or "r") * len(word.lengths or "t")
            if line and (
                is_directive or is_closed or number > last_bar or size + weight > _FULL_LINE
            ):
                yield line
                line, size = [], 0
            if not line:
                last_bar = number + -number % _BARS_PER_LINE
            line.append((number, bar))
            size, is_closed = size + weight, is_directive
        if line:
            yield line

    def _bars(self, words: list[Word]) -> list[Bar]:
        """The words that start in each bar. A directive, which needs a line, is one to itself."""
        bars: list[Bar] = []
        bar: list[Word] = []
        number, next_bar, is_closed = 1, self._bar_start(2), True
        for word in words:
            is_directive = word.text and word.text[0] == "#"
            if word.tick >= next_bar:
                is_next = word.tick < self._bar_start(number + 2)
                number = number + 1 if is_next else self._time.position(word.tick)[0]
                next_bar, is_closed = self._bar_start(number + 1), True
            if is_closed or is_directive or len(bar) == _LONGEST_LINE:
                bar, is_closed = [], bool(is_directive)
                bars.append((number, bar))
            bar.append(word)
        return bars

    def _choose_length(self, words: list[Word]) -> None:
        plain = [length for word in words for length in word.lengths if length.isdigit()]
        usual = plain.count(self._usual_length)
        needed = usual + _WORTH_A_CHANGE if self._usual_length else 2
        # Most lines have too few other lengths for any of them to need counting.
        if len(plain) - usual >= needed:
            commonest = max(plain, key=plain.count)
            if plain.count(commonest) >= needed:
                self._usual_length = commonest

    def _bar(self, bar: list[Word]) -> str:
        texts = []
        for _, text, lengths, keys, ratio in bar:
            if not lengths:
                texts.append(text)
                continue
            first, is_chord = lengths[0], keys is not None and len(keys) > 1
            # A chord reads best without lengths in it, so it gets an `l` of its own.
            if first != self._length and (
                first == self._usual_length or (is_chord and first[0] != "%")
            ):
                self._length = first
                texts.append(f"l{first}")
            if keys is None:
                texts.append(self._spelled("r", " ", lengths, self._length))
                continue
            if ratio != self._ratio:
                self._ratio = ratio
                texts.append(f"q{ratio}")
            pitch, velocity = keys[0]
            if velocity != self._velocity:
                self._velocity = velocity
                texts.append(_velocity_command(velocity))
            octave = pitch // 12 - 2
            shift = None if self._octave is None else _SHIFTS.get(octave - self._octave)
            self._octave = octave
            if shift is None:
                shift = ""
                texts.append(f"o{octave}")
            if is_chord:
                texts.append(shift + self._tied_chord(keys, lengths))
            else:
                texts.append(
                    shift + self._spelled(self._names[pitch % 12], "&", lengths, self._length)
                )
        return " ".join(texts)

    def _tied_chord(self, keys: list[tuple[int, int]], lengths: tuple[str, ...]) -> str:
        """Chords come again and again, so each is remembered with the state that it leaves."""
        # The octave and velocity in force are those of the first key.
        case = tuple(keys), lengths, self._length
        if case not in self._chords:
            written = ["" if length == self._length else length for length in lengths]
            texts = [self._chord(keys, length, index == 0) for index, length in enumerate(written)]
            self._chords[case] = "&".join(texts), self._octave, self._velocity
        text, self._octave, self._velocity = self._chords[case]
        return text

    def _chord(self, keys: list[tuple[int, int]], length: str, is_struck: bool) -> str:
        shift, notes = self._shift_to(keys[0][0]), [self._names[keys[0][0] % 12] + length]
        for pitch, velocity in keys[1:]:
            change = self._set_velocity(velocity) if is_struck else ""
            name = self._shift_to(pitch) + self._names[pitch % 12]
            notes.append(change + name + length)
        return f"{shift}[{''.join(notes)}]"

    def _shift_to(self, pitch: int) -> str:
        octave = pitch // 12 - 2
        steps = octave - (self._octave or 0)
        self._octave = octave
        return "<" * steps + ">" * -steps if steps else ""

    def _set_velocity(self, velocity: int) -> str:
        if velocity == self._velocity:
            return ""
        self._velocity = velocity
        return f" {_velocity_command(velocity)} "


@cache
def _velocity_command(velocity: int) -> str:
    return f"v{velocity // 8}" if velocity % 8 == 7 else f"@v{velocity}"


def _spelled(name: str, joint: str, lengths: tuple[str, ...], default: str) -> str:
    return joint.join([name if length == default else name + length for length in lengths])


def _verse(line: list[Word], syllables: dict[int, str]) -> str | None:
    """The `#lyric` for the notes of one line."""
    sung = " ".join(syllables.get(word.tick, "_") for word in line if word.keys)
    text = re.sub("- (?!_)", "-", sung.rstrip("_ "))
    return (f'#lyric "{text}"' if "'" in text else f"#lyric '{text}'") if text else None
