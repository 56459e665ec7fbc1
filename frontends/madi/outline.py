"""MADI and its JSON for an editor."""

from midic.intake.outline import Offer, Outline, Slot, words_by_group

_HELP = {
    "$madi": "starts the file",
    "$track": "starts a track",
    "bpm": "the tempo, in quarter notes a minute",
    "ppq": "ticks per quarter note",
    "key": "the tonic, such as Bb",
    "scale": "major, minor or a church mode",
    "id": "the track's number",
    "name": "the track's name",
    "channel": "the track's channel, 0 to 15",
    "n": "the pitch: a name such as C4, or a number",
    "t": "the start, in ticks",
    "d": "the length, in ticks",
    "v": "the velocity, 0 to 127",
}
_WORDS = (
    r'(?P<keyword>\$\w+)|"?(?P<property>\b\w++)(?:\s*=|"\s*:)|(?P<string>"(?:[^"\\\n]|\\.)*+"?)'
    r"|(?P<enumMember>\b[A-G][#b]?-?[0-9]\b)|(?P<number>-?\b[0-9][0-9.]*)"
)


def outline(text: str) -> Outline:
    found = Outline(list(words_by_group(_WORDS, text, _HELP)))
    is_json = text.lstrip().startswith("{")
    if not is_json:
        found.offers = [Offer(name.upper(), help) for name, help in _HELP.items()]
        of_notes = [offer for offer in found.offers if len(offer.label) == 1]
        of_headers = [offer for offer in found.offers if offer not in of_notes]
        found.slots = [
            Slot(r"^\s*(\$?[A-Za-z]*)", of_headers),
            Slot(r"^\s*(?:\[[^\]]*\]\s*)*\[(?:\w+=\S+\s+)*()", of_notes),
        ]
    return found
