"""midicsv's format for an editor."""

from midic.intake.outline import Outline, Slot, offers_of, words_by_group
from midic.ir.csv_records import CHANNEL_RECORDS, TEXT_RECORDS

_RECORDS = {
    **{name: f"a channel from 0, then {count} more" for name, count in CHANNEL_RECORDS.values()},
    **dict.fromkeys(TEXT_RECORDS.values(), "a text in double quotes"),
    "Header": "the format, the number of tracks, and ticks per quarter note",
    "Start_track": "starts the track of this number",
    "End_track": "ends the track at this tick",
    "End_of_file": "the last record",
    "Tempo": "microseconds per quarter note",
    "Time_signature": "the numerator, the denominator's exponent, clocks, and thirty-seconds",
    "Key_signature": 'sharps, or flats below 0; then "major" or "minor"',
    "System_exclusive": "a length, and that many bytes",
}
_WORDS = (
    r'(?m)(?P<comment>^[^\S\n]*[#;].*)|(?P<string>"[^"\n]*"?)'
    r"|(?P<keyword>[A-Za-z]\w*)|(?P<number>-?[0-9]+)"
)


def outline(text: str) -> Outline:
    help = {name.lower(): line for name, line in _RECORDS.items()}
    found = Outline(list(words_by_group(_WORDS, text, help)), offers=offers_of(_RECORDS))
    found.slots = [Slot(r"^(?:\s*[0-9]+\s*,){2}\s*(\w*)", found.offers)]
    return found
