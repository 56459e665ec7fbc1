"""The part of a font that some notes need."""

from collections.abc import Collection, Iterable, Iterator

from midic.diagnostics.limits import MAX_SONG_REGIONS, too_many_zones
from midic.playback.patches import Patch
from midic.soundfont.chunks import BadFont
from midic.soundfont.font import DRUM_BANK, Font, Sample
from midic.soundfont.regions import Region, regions_of, weight_of, zone_count

# A bank and a program.
Preset = tuple[int, int]
# The kits of one family, such as the rock kits, are eight programs in a row.
_KITS_IN_A_FAMILY = 8


def preset_for(font: Font, patch: Patch) -> Preset | None:
    """As in General MIDI, a missing variation falls back to the plain instrument or kit."""
    program = patch.program
    if patch.is_drums:
        choices = [program, program - program % _KITS_IN_A_FAMILY, 0]
        presets = [(DRUM_BANK, choice) for choice in choices]
    else:
        presets = [(patch.bank[0], program), (0, program)]
    # A font of one instrument is meant to play every part.
    alike = sorted(each for each in font.presets if (each[0] == DRUM_BANK) == patch.is_drums)
    return next((each for each in presets + alike[:1] if each in font.presets), None)


class Excerpt:
    def __init__(self, font: Font) -> None:
        self.font = font
        # By their number in the font.
        self.samples: dict[int, Sample] = {}
        # Both versions of a song on the review page share the excerpt, and count as one.
        self._zone_counts: dict[Preset, int] = {}

    def regions_for(self, preset: Preset, strikes: Collection[tuple[int, int]]) -> list[Region]:
        """Those that any of these keys and velocities play. Their samples join the excerpt."""
        velocities: dict[int, set[int]] = {}
        for key, velocity in strikes:
            velocities.setdefault(key, set()).add(velocity)
        regions = []
        for region in self._candidates(preset, velocities):
            struck = (each for key, each in velocities.items() if key in region.keys)
            is_played = any(not each.isdisjoint(region.velocities) for each in struck)
            if is_played and (sample := self.font.sample(region.sample)):
                self.samples[region.sample] = sample
                regions.append(region)
        return regions

    def _candidates(self, preset: Preset, keys: Iterable[int]) -> list[Region]:
        self._zone_counts.pop(preset, None)
        room = MAX_SONG_REGIONS - sum(self._zone_counts.values())
        if (count := zone_count(self.font, *preset)) > room:
            raise BadFont(too_many_zones())
        own, borrowed = regions_of(self.font, *preset), []
        for region in () if preset[0] == DRUM_BANK else _stretched(own, keys):
            if (count := count + weight_of(region)) > room:
                raise BadFont(too_many_zones())
            borrowed.append(region)
        self._zone_counts[preset] = count
        return own + borrowed


def _stretched(regions: list[Region], keys: Iterable[int]) -> Iterator[Region]:
    """Fonts have gaps. A key without a sample borrows those of the nearest key."""
    covered = set().union(*(region.keys for region in regions))
    return (
        region._replace(keys=range(key, key + 1))
        for key in sorted(set(keys) - covered if covered else ())
        for nearest in [min(sorted(covered), key=lambda other: abs(other - key))]
        for region in regions
        if nearest in region.keys
    )
