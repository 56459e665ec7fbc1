"""The names of the 128 General MIDI programs."""

import re

from midic.diagnostics.wording import did_you_mean, quote

_FAMILIES = """
Acoustic Grand Piano, Bright Acoustic Piano, Electric Grand Piano, Honky-tonk Piano,
Electric Piano 1, Electric Piano 2, Harpsichord, Clavi,
Celesta, Glockenspiel, Music Box, Vibraphone, Marimba, Xylophone, Tubular Bells, Dulcimer,
Drawbar Organ, Percussive Organ, Rock Organ, Church Organ,
Reed Organ, Accordion, Harmonica, Tango Accordion,
Acoustic Guitar (nylon), Acoustic Guitar (steel), Electric Guitar (jazz), Electric Guitar (clean),
Electric Guitar (muted), Overdriven Guitar, Distortion Guitar, Guitar Harmonics,
Acoustic Bass, Electric Bass (finger), Electric Bass (pick), Fretless Bass,
Slap Bass 1, Slap Bass 2, Synth Bass 1, Synth Bass 2,
Violin, Viola, Cello, Contrabass, Tremolo Strings, Pizzicato Strings, Orchestral Harp, Timpani,
String Ensemble 1, String Ensemble 2, Synth Strings 1, Synth Strings 2,
Choir Aahs, Voice Oohs, Synth Voice, Orchestra Hit,
Trumpet, Trombone, Tuba, Muted Trumpet, French Horn, Brass Section, Synth Brass 1, Synth Brass 2,
Soprano Sax, Alto Sax, Tenor Sax, Baritone Sax, Oboe, English Horn, Bassoon, Clarinet,
Piccolo, Flute, Recorder, Pan Flute, Blown Bottle, Shakuhachi, Whistle, Ocarina,
Lead 1 (square), Lead 2 (sawtooth), Lead 3 (calliope), Lead 4 (chiff),
Lead 5 (charang), Lead 6 (voice), Lead 7 (fifths), Lead 8 (bass + lead),
Pad 1 (new age), Pad 2 (warm), Pad 3 (polysynth), Pad 4 (choir),
Pad 5 (bowed), Pad 6 (metallic), Pad 7 (halo), Pad 8 (sweep),
FX 1 (rain), FX 2 (soundtrack), FX 3 (crystal), FX 4 (atmosphere),
FX 5 (brightness), FX 6 (goblins), FX 7 (echoes), FX 8 (sci-fi),
Sitar, Banjo, Shamisen, Koto, Kalimba, Bag pipe, Fiddle, Shanai,
Tinkle Bell, Agogo, Steel Drums, Woodblock, Taiko Drum, Melodic Tom, Synth Drum, Reverse Cymbal,
Guitar Fret Noise, Breath Noise, Seashore, Bird Tweet, Telephone Ring, Helicopter, Applause, Gunshot
"""
INSTRUMENTS = tuple(name.strip() for name in _FAMILIES.split(","))
_OTHER_NAMES = {"Piano": 0, "Clavinet": 7, "Synth Choir": 54, "Shehnai": 111}


def program_named(name: str) -> int | None:
    """Letter case, spaces and punctuation make no difference: lists vary in those."""
    programs = {name: program for program, name in enumerate(INSTRUMENTS)} | _OTHER_NAMES
    wanted = _bare(name)
    return next((program for known, program in programs.items() if _bare(known) == wanted), None)


def instrument_help(name: str, for_drums: str) -> str | None:
    """For a name that is unknown. A word such as "Guitar" is that of a whole family."""
    if _bare(name) in ("drum", "drums", "drumkit", "drumset", "kit", "percussion"):
        return for_drums
    word = re.escape(name.strip().lower().removesuffix("s"))
    family = [known for known in INSTRUMENTS if word and re.search(rf"\b{word}s?\b", known.lower())]
    if family:
        return "choose one, such as " + " or ".join(map(quote, family[:3]))
    return did_you_mean(name, INSTRUMENTS, 0.3)


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
