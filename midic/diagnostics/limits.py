"""Every limit on size and work, and the words for passing one."""

MAX_EVENTS = 5_000_000
MAX_NESTING = 100
MAX_ERRORS = 20
MAX_DIGITS = 18
MAX_TRACKS = 0xFFFF
# Of text and sysex that a filter adds to a song, and of the lyrics that a score sings.
MAX_ADDED_BYTES = 32 * 2**20
MAX_FILE_BYTES = 256 * 2**20
# How far a rough count of events must be past the limit before it is believed.
ESTIMATE_ALLOWANCE = 100_000

# Scripts. A step is a loop round or a call; work on many items at once counts as steps too.
MAX_SCRIPT_TOKENS = 300_000
MAX_STEPS = 10_000_000
ITEMS_PER_STEP = 8
MAX_CALL_DEPTH = 10_000
# Python itself compiles no more than 20 nested loops and `try`s.
MAX_LOOP_NESTING = 16

# Macchiato's values. The items are those of all live containers together.
MAX_NUMBER_BITS = 1024
MAX_STRING_LENGTH = 1_000_000
MAX_CONTAINER_ITEMS = 2_000_000
CHARACTERS_PER_ITEM = 64
MAX_REGEX_SECONDS = 2
# Of syntax, counted again for each class that inherits it.
MAX_INHERITED_NODES = 300_000

# MML may expand to this many characters, or commands, for each event that is allowed.
EXPANSION_PER_EVENT = 6
EXPANSION_ALLOWANCE = 1_000_000

# Of the packed block in a 3ML Editor project.
MAX_UNPACKED_BYTES = 2**20
# BASIC's PLAY: how deep X may nest, and the dots of one note.
MAX_PLAY_NESTING = 16
MAX_PLAY_DOTS = 24

# ABC: a number in a length, a tuplet or a rest of bars; and the number of an ending.
MAX_ABC_NUMBER = 9999
MAX_ENDING = 999
# LOTRO's converters write lengths to the millisecond. The bits are those of a time's denominator.
MAX_LOTRO_NUMBER = 999_999_999
MAX_LOTRO_TIME_BITS = 16_384

# MusicXML. A measure is held in memory while it is read.
MAX_PLAYED_MEASURES = 1_000_000
MAX_MEASURE_TAGS = 2_000_000

# SoundFonts. The format itself allows a table no more than 65,536 records.
MAX_FONT_TABLE_BYTES = 4 * 2**20
MAX_PRESET_REGIONS = 50_000
# Of the presets that one song plays. A whole General MIDI font has under 30,000.
MAX_SONG_REGIONS = 100_000
MAX_EMBEDDED_SAMPLE_BYTES = 256 * 2**20

# Outputs whose size follows the song's duration rather than its events.
ROLL_ALLOWANCE = 300_000
MAX_WAV_SECONDS = 3600
# How long the last notes may take to die away.
MAX_WAV_TAIL_SECONDS = 10
# Each port is rendered on its own, for the whole song and its tail.
MAX_PORT_SECONDS = 15_000


class LimitError(Exception):
    """A limit was passed by code that does not know the place in the source."""


def max_expansion(max_events: int) -> int:
    return EXPANSION_ALLOWANCE + EXPANSION_PER_EVENT * max_events


def max_sequence_length(max_events: int) -> int:
    """A note is two events. The allowance is for rests, which matter under a small limit."""
    return max_events // 2 + 1000


def too_many_events(limit: int) -> str:
    return f"the song would pass the limit of {limit:,} events (--max-events)"


def too_much_expansion(what: str, max_events: int) -> str:
    return f"{what} beyond what the limit of {max_events:,} events could need (--max-events)"


def too_many_tracks() -> str:
    return f"the song has more than the {MAX_TRACKS:,} tracks that a MIDI file can hold"


def too_large_a_file() -> str:
    return f"it passes the fixed limit of {MAX_FILE_BYTES >> 20} megabytes"


def too_many_bytes() -> str:
    return f"the song's text would grow past the fixed limit of {MAX_ADDED_BYTES >> 20} megabytes"


def too_many_tokens() -> str:
    return f"this file passes the fixed limit of {MAX_SCRIPT_TOKENS:,} tokens"


def too_many_steps(limit: int) -> str:
    return f"the program has passed the limit of {limit:,} loop rounds and calls (--max-steps)"


def too_many_calls() -> str:
    return f"recursion has passed the fixed limit of depth {MAX_CALL_DEPTH:,}"


def too_large_a_number() -> str:
    return f"this number passes the fixed limit of {MAX_NUMBER_BITS:,} bits"


def too_long_a_string() -> str:
    return f"this string passes the fixed limit of {MAX_STRING_LENGTH:,} characters"


def too_many_items() -> str:
    return f"containers and objects pass the fixed limit of {MAX_CONTAINER_ITEMS:,} items in all"


def too_much_inherited() -> str:
    return f"the classes inherit more than the fixed limit of {MAX_INHERITED_NODES:,} tokens in all"


def too_much_held_text() -> str:
    return f"the files to write pass the fixed limit of {MAX_FILE_BYTES >> 20} megabytes in all"


def too_slow_a_regex() -> str:
    return f"this match passes the fixed limit of {MAX_REGEX_SECONDS} seconds"


def too_large_a_roll() -> str:
    return f"the piano roll passes the fixed limit of {ROLL_ALLOWANCE:,} bars and held notes"


def too_long_for_mml(max_events: int) -> str:
    return f"the song is too long to write as MML in {max_events:,} lengths (--max-events)"


def too_long_to_render() -> str:
    return f"the song is longer than the fixed limit of {MAX_WAV_SECONDS:,} seconds of sound"


def too_many_ports(count: int) -> str:
    limit = f"the fixed limit of {MAX_PORT_SECONDS:,} seconds of sound in all"
    return f"the song's {count:,} ports, each as long as the song, pass {limit}"


def too_many_tempos() -> str:
    return f"the tempo changes, counted for each port, pass the fixed limit of {MAX_EVENTS:,}"


def too_many_lyrics() -> str:
    return f"the lyrics that are sung pass the fixed limit of {MAX_ADDED_BYTES >> 20} megabytes"


def too_many_zones() -> str:
    return f"the presets that the song plays pass the fixed limit of {MAX_SONG_REGIONS:,} zones"


def too_deep(what: str, limit: int = MAX_NESTING) -> str:
    return f"{what} nest deeper than the fixed limit of {limit} levels"


def declared_entity() -> str:
    return "a score may not declare XML entities, which could expand without limit"


def too_high_an_ending(number: int) -> str:
    return f"ending {number} passes the fixed limit of {MAX_ENDING:,} rounds"


def too_many_measures() -> str:
    return f"the score would play more than the fixed limit of {MAX_PLAYED_MEASURES:,} measures"


def too_large_a_measure() -> str:
    return f"one measure or heading passes the fixed limit of {MAX_MEASURE_TAGS:,} tags"


def too_fine_a_division(what: str) -> str:
    return f"the least common multiple of the {what} passes the fixed limit of {MAX_DIGITS} digits"


def too_fine_a_length() -> str:
    return f"the lengths add up to a fraction past the fixed limit of {MAX_LOTRO_TIME_BITS:,} bits"
