"""General MIDI's names for the keys of a drum kit, with those that GS adds at both ends."""

from midic.diagnostics.wording import did_you_mean

_FIRST_KEY = 27
_NAMES = """High Q, Slap, Scratch Push, Scratch Pull, Sticks, Square Click, Metronome Click,
Metronome Bell, Bass Drum 2, Bass Drum, Side Stick, Snare, Hand Clap, Electric Snare, Low Floor Tom,
Closed Hi-Hat, High Floor Tom, Pedal Hi-Hat, Low Tom, Open Hi-Hat, Low-Mid Tom, Hi-Mid Tom, Crash 1,
High Tom, Ride 1, Chinese Cymbal, Ride Bell, Tambourine, Splash, Cowbell, Crash 2, Vibraslap,
Ride 2, High Bongo, Low Bongo, Mute High Conga, Open High Conga, Low Conga, High Timbale,
Low Timbale, High Agogo, Low Agogo, Cabasa, Maracas, Short Whistle, Long Whistle, Short Guiro,
Long Guiro, Claves, High Wood Block, Low Wood Block, Mute Cuica, Open Cuica, Mute Triangle,
Open Triangle, Shaker, Jingle Bell, Bell Tree, Castanets, Mute Surdo, Open Surdo"""
_BY_KEY = dict(enumerate(map(str.strip, _NAMES.split(",")), _FIRST_KEY))
_SHORT_NAMES = {
    "kick": 36,
    "rim": 37,
    "clap": 39,
    "hat": 42,
    "open hat": 46,
    "crash": 49,
    "ride": 51,
}
# Every name that a song may use, and its key.
DRUM_KEYS = _SHORT_NAMES | {name.lower(): key for key, name in _BY_KEY.items()}


def drum_name(key: int) -> str:
    return _BY_KEY.get(key, f"Key {key}")


def drum_named(name: str) -> int | None:
    """Letter case, spaces and hyphens make no difference."""
    wanted = _bare(name)
    return next((key for known, key in DRUM_KEYS.items() if _bare(known) == wanted), None)


def drum_help(name: str) -> str:
    """What to say of a name that is unknown."""
    return did_you_mean(name.lower(), DRUM_KEYS) or "for example 'kick', 'snare' or 'hat'"


def _bare(name: str) -> str:
    return "".join(name.lower().replace("-", " ").split())
