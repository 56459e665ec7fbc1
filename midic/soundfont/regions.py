"""A *region* is one sample, with the keys and velocities that play it, and all that shapes it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from midic.diagnostics.limits import MAX_PRESET_REGIONS
from midic.soundfont.chunks import BadFont
from midic.soundfont.font import INSTRUMENT, SAMPLE, Font, ModulatorKey, Zone

KEYS, VELOCITIES = 43, 44
_EVERY_VALUE = 127 << 8
_NO_TIME = -12000
_MODULATORS_A_ZONE = 8
# Larger presets are not kept from one song to the next, or a batch could fill the memory.
_MOST_ZONES_KEPT = 1000
# The numbers, names and defaults of the standard's generators. Times are in 1200ths of an octave
# of seconds, frequencies in cents above 8.176 Hz, levels in centibels, and shares in thousandths.
GENERATORS = {
    **{0: ("start", 0), 1: ("end", 0), 2: ("loopStart", 0), 3: ("loopEnd", 0)},
    **{4: ("startCoarse", 0), 12: ("endCoarse", 0)},
    **{45: ("loopStartCoarse", 0), 50: ("loopEndCoarse", 0)},
    **{5: ("modLfoToPitch", 0), 6: ("vibLfoToPitch", 0), 7: ("modEnvToPitch", 0)},
    **{8: ("cutoff", 13500), 9: ("resonance", 0)},
    **{10: ("modLfoToCutoff", 0), 11: ("modEnvToCutoff", 0), 13: ("modLfoToVolume", 0)},
    **{15: ("chorus", 0), 16: ("reverb", 0), 17: ("pan", 0)},
    **{21: ("modLfoDelay", _NO_TIME), 22: ("modLfoFrequency", 0)},
    **{23: ("vibLfoDelay", _NO_TIME), 24: ("vibLfoFrequency", 0)},
    **{25: ("modDelay", _NO_TIME), 26: ("modAttack", _NO_TIME), 27: ("modHold", _NO_TIME)},
    **{28: ("modDecay", _NO_TIME), 29: ("modSustain", 0), 30: ("modRelease", _NO_TIME)},
    **{31: ("keyToModHold", 0), 32: ("keyToModDecay", 0)},
    **{33: ("volDelay", _NO_TIME), 34: ("volAttack", _NO_TIME), 35: ("volHold", _NO_TIME)},
    **{36: ("volDecay", _NO_TIME), 37: ("volSustain", 0), 38: ("volRelease", _NO_TIME)},
    **{39: ("keyToVolHold", 0), 40: ("keyToVolDecay", 0)},
    **{46: ("fixedKey", -1), 47: ("fixedVelocity", -1), 48: ("attenuation", 0)},
    **{51: ("semitones", 0), 52: ("cents", 0), 54: ("loopMode", 0), 56: ("centsAKey", 100)},
    **{57: ("exclusiveClass", 0), 58: ("rootKey", -1)},
}
_NOT_FOR_PRESETS = {0, 1, 2, 3, 4, 12, 45, 46, 47, 50, 54, 57, 58}
# Velocity lowers the level, along a concave curve. The standard's like modulator for the filter is
# left out, as fluidsynth leaves it out, and fonts are made to suit that.
_DEFAULT_MODULATORS: dict[ModulatorKey, int] = {(0x0502, 48, 0): 960}
_VELOCITY_TO_FILTER: ModulatorKey = (0x0102, 8, 0x0C02)
# No source at all, velocity, and key. Controllers reach a voice through its channel instead.
_SOURCE, _NOTES_OWN_SOURCES = 0xFF, (0, 2, 3)


class Region(NamedTuple):
    keys: range
    velocities: range
    sample: int
    # Those that the font states, with the preset's added to the instrument's.
    generators: dict[int, int]
    modulators: dict[ModulatorKey, int]


@lru_cache(maxsize=256)
def zone_count(font: Font, bank: int, program: int) -> int:
    """How much work a preset's regions are. Modulators count too, as parts of a zone."""
    count = 0
    for outer in _with_the_global_zone(font.preset_zones(bank, program), INSTRUMENT):
        zones = font.instrument_zones(outer.generators[INSTRUMENT] & 0xFFFF)
        shared = len(outer.modulators) + len(_global_zone(zones, SAMPLE).modulators)
        modulators = sum(1 + shared + len(zone.modulators) for zone in zones)
        count += len(zones) + modulators // _MODULATORS_A_ZONE
        if count > MAX_PRESET_REGIONS:
            raise BadFont(
                f"a preset of this SoundFont passes the fixed limit of {MAX_PRESET_REGIONS:,} zones"
            )
    return count


def weight_of(region: Region) -> int:
    """As `zone_count` counts it."""
    return 1 + len(region.modulators) // _MODULATORS_A_ZONE


def regions_of(font: Font, bank: int, program: int) -> list[Region]:
    is_small = zone_count(font, bank, program) <= _MOST_ZONES_KEPT
    return (_kept_regions if is_small else _regions)(font, bank, program)


def _regions(font: Font, bank: int, program: int) -> list[Region]:
    regions = []
    for outer in _with_the_global_zone(font.preset_zones(bank, program), INSTRUMENT):
        zones = font.instrument_zones(outer.generators[INSTRUMENT] & 0xFFFF)
        for inner in _with_the_global_zone(zones, SAMPLE):
            keys, velocities = (_overlap(outer, inner, each) for each in (KEYS, VELOCITIES))
            if keys and velocities:
                sample = inner.generators[SAMPLE] & 0xFFFF
                generators, modulators = _generators(outer, inner), _modulators(outer, inner)
                regions.append(Region(keys, velocities, sample, generators, modulators))
    return regions


_kept_regions = lru_cache(maxsize=256)(_regions)


def _global_zone(zones: list[Zone], link: int) -> Zone:
    """A first zone that links to nothing gives its values to the others."""
    return zones[0] if zones and link not in zones[0].generators else Zone({}, {})


def _with_the_global_zone(zones: list[Zone], link: int) -> Iterator[Zone]:
    shared = _global_zone(zones, link)
    for generators, modulators in zones:
        if link in generators:
            yield Zone(shared.generators | generators, shared.modulators | modulators)


def _overlap(outer: Zone, inner: Zone, generator: int) -> range:
    bounds = [
        divmod(zone.generators.get(generator, _EVERY_VALUE) & 0xFFFF, 256)
        for zone in (outer, inner)
    ]
    return range(max(low for _, low in bounds), min(high for high, _ in bounds) + 1)


def _generators(outer: Zone, inner: Zone) -> dict[int, int]:
    values = {number: value for number, value in inner.generators.items() if number in GENERATORS}
    for number, offset in outer.generators.items():
        if number in GENERATORS and number not in _NOT_FOR_PRESETS:
            values[number] = values.get(number, GENERATORS[number][1]) + offset
    return values


def _modulators(outer: Zone, inner: Zone) -> dict[ModulatorKey, int]:
    """An instrument's replace the defaults, and a preset's add to those."""
    amounts = _DEFAULT_MODULATORS | inner.modulators
    for key, amount in outer.modulators.items():
        amounts[key] = amounts.get(key, 0) + amount
    return {key: amount for key, amount in amounts.items() if amount and _is_followed(key)}


def _is_followed(key: ModulatorKey) -> bool:
    source, target, scaler = key
    is_of_the_note = all(each & _SOURCE in _NOTES_OWN_SOURCES for each in (source, scaler))
    return is_of_the_note and target in GENERATORS and key != _VELOCITY_TO_FILTER
