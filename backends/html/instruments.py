"""What the page needs of a SoundFont to play one song."""

import os
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from midic.backends.html.data import FontData, RegionData
from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.extras import how_to_install
from midic.diagnostics.limits import MAX_EMBEDDED_SAMPLE_BYTES
from midic.intake.files import reason
from midic.playback.patches import Patch
from midic.playback.player import HeardNote
from midic.soundfont.chunks import BadFont
from midic.soundfont.excerpt import Excerpt, Preset, preset_for
from midic.soundfont.finding import AUTO, font_named
from midic.soundfont.font import Font, open_font
from midic.soundfont.regions import GENERATORS, Region
from midic.views.describe import patch_name

# In place of a preset's number: the page's own synthesiser plays the note.
NO_PRESET = -1


def instruments_for(context: Context) -> "Instruments | None":
    path = font_named(context.options.soundfont)
    if path is None:
        if context.options.soundfont == AUTO:
            message = "there is no SoundFont here, so the page has only its small synthesiser"
            context.report.warn(message, help=how_to_install("sound"), code="no-soundfont")
        return None
    context.dependencies.append(path)
    with _reporting(path, context):
        with open(path, "rb") as file:
            is_dls = file.read(12)[8:] == b"DLS "
        if is_dls:
            message = "the page cannot play a DLS bank, and has only its small synthesiser"
            context.report.warn(
                message, Place(path), "name an SF2 or SF3 font", code="no-soundfont"
            )
            return None
        return Instruments(open_font(path), context)


@contextmanager
def _reporting(path: str, context: Context) -> Iterator[None]:
    try:
        yield
    except BadFont as error:
        context.report.fail(str(error), Place(path, offset=error.offset))
    except OSError as error:
        context.report.fail(f"cannot read this SoundFont: {reason(error)}", Place(path))


class Instruments:
    def __init__(self, font: Font, context: Context) -> None:
        self._font, self._context = font, context
        self._excerpt = Excerpt(font)

    def describe(self, notes: list[HeardNote]) -> tuple[list[int], FontData]:
        """The number of each note's preset, and the font with those presets, without samples."""
        font = self._font
        presets = {patch: self._preset(patch) for patch in dict.fromkeys(n.patch for n in notes)}
        strikes: defaultdict[Preset, set[tuple[int, int]]] = defaultdict(set)
        for patch, pitch, velocity in {(n.patch, n.pitch, n.velocity) for n in notes}:
            if preset := presets[patch]:
                strikes[preset].add((pitch, velocity))
        numbers: dict[Preset | None, int] = {each: n for n, each in enumerate(sorted(strikes))}
        with _reporting(font.path, self._context):
            regions = {p: self._excerpt.regions_for(p, strikes[p]) for p in sorted(strikes)}
        for patch, preset in presets.items():
            if preset:
                self._warn_of_silent_keys(patch, regions[preset], strikes[preset])
        description: FontData = {
            "name": font.name or os.path.basename(font.path),
            "copyright": font.copyright,
            "authors": font.authors,
            "defaults": dict(GENERATORS.values()),
            "presets": [list(map(self._region, each)) for each in regions.values()],
        }
        by_patch = {patch: numbers.get(preset, NO_PRESET) for patch, preset in presets.items()}
        return [by_patch[note.patch] for note in notes], description

    def _preset(self, patch: Patch) -> Preset | None:
        preset = preset_for(self._font, patch)
        if preset is None or (not patch.is_drums and preset[1] != patch.program):
            stand_in = "another of its instruments" if preset else "the small synthesiser"
            message = f"the SoundFont has no {patch_name(patch)}, so {stand_in} plays it"
            self._context.report.warn(
                message, kind="missing preset", code="page-missing-instrument"
            )
        return preset

    def _warn_of_silent_keys(
        self, patch: Patch, regions: list[Region], strikes: set[tuple[int, int]]
    ) -> None:
        playable = set().union(*(region.keys for region in regions))
        if silent := sorted({pitch for pitch, _ in strikes} - playable):
            message = f"the SoundFont has no sound for key {silent[0]} of {patch_name(patch)}"
            self._context.report.warn(message, kind="silent key", code="page-missing-instrument")

    def _region(self, region: Region) -> RegionData:
        sample = self._excerpt.samples[region.sample]
        return {
            "keys": (region.keys[0], region.keys[-1]),
            "velocities": (region.velocities[0], region.velocities[-1]),
            "sample": sample_name(self._font, region.sample),
            "isCompressed": sample.is_compressed,
            "rate": sample.rate,
            "loop": sample.loop,
            "pitch": sample.root_key,
            "correction": sample.cents,
            "generators": {GENERATORS[n][0]: value for n, value in region.generators.items()},
            "modulators": [
                (source, scaler, GENERATORS[target][0], amount)
                for (source, target, scaler), amount in region.modulators.items()
            ],
        }

    def samples(self) -> dict[str, str]:
        """All that the described songs need, by name."""
        font, samples = self._font, sorted(self._excerpt.samples.items())
        with _reporting(font.path, self._context):
            if sum(sample.place.size for _, sample in samples) > MAX_EMBEDDED_SAMPLE_BYTES:
                megabytes = MAX_EMBEDDED_SAMPLE_BYTES >> 20
                raise BadFont(f"the song's samples pass the fixed limit of {megabytes} megabytes")
            return {
                sample_name(font, number): b64encode(font.data_of(sample)).decode()
                for number, sample in samples
            }


def sample_name(font: Font, number: int) -> str:
    return f"{font.checksum:08x}-{number}"


def sample_named(path: str, name: str) -> bytes | None:
    """For a page that fetches its samples."""
    try:
        font, number = open_font(path), int(name.rpartition("-")[2])
        sample = font.sample(number) if name == sample_name(font, number) else None
        return font.data_of(sample) if sample else None
    except (BadFont, OSError, ValueError):
        return None
