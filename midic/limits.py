"""Every limit on size and work, and the words for passing one."""

MAX_EVENTS = 5_000_000
MAX_NESTING = 100
MAX_ERRORS = 20
MAX_DIGITS = 18
MAX_TRACKS = 0xFFFF

# Scripts. A step is a loop round or a call; work on many items at once counts as steps too.
MAX_STEPS = 10_000_000
ITEMS_PER_STEP = 8
MAX_CALL_DEPTH = 10_000
# Python itself compiles no more than 20 nested loops and `try`s.
MAX_LOOP_NESTING = 16

# MML may expand to this many characters, or commands, for each event that is allowed.
EXPANSION_PER_EVENT = 6
EXPANSION_ALLOWANCE = 1_000_000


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


def too_many_steps(limit: int) -> str:
    return f"the program has passed the limit of {limit:,} loop rounds and calls (--max-steps)"


def too_many_calls() -> str:
    return f"recursion has passed the fixed limit of depth {MAX_CALL_DEPTH:,}"


def too_deep(what: str, limit: int = MAX_NESTING) -> str:
    return f"{what} nest deeper than the fixed limit of {limit} levels"
