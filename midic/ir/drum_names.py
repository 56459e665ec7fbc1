"""General MIDI's names for the keys of a drum kit, with those that GS adds at both ends."""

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


def drum_name(key: int) -> str:
    return _BY_KEY.get(key, f"Key {key}")
