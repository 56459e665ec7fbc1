"""Whether a part's label is for all voices, or each voice has its own."""

import re
from collections import defaultdict
from collections.abc import Iterator

from midic.frontends.abc.lines import MUSIC, Line

LABEL = re.compile(r"[A-Z](?![A-Za-z.])")
_FIELD_OR_SOUND = re.compile(r""""[^"]*+"|![^!\s]++!|\[([A-Za-z]):([^\[\]]*+)\]|([A-Ga-gzxZX])""")


def owners_of_labels(body: list[Line], first_voice: str) -> dict[int, str]:
    """By its offset, the voice whose music follows each label. Empty unless each has its own."""
    owners: dict[int, str] = {}
    labels: defaultdict[str, set[str]] = defaultdict(set)
    voice, waiting = first_voice, dict[int, str]()
    for letter, text, offset in _fields_and_sounds(body):
        if letter == "V":
            voice = (text.split() or ["1"])[0]
        elif letter == "P" and LABEL.match(text):
            waiting[offset] = text[0]
        elif letter == MUSIC:
            labels[voice].update(waiting.values())
            owners |= dict.fromkeys(waiting, voice)
            waiting.clear()
    is_any_shared = len(set().union(*labels.values())) < sum(map(len, labels.values()))
    return owners | dict.fromkeys(waiting, voice) if is_any_shared and all(labels.values()) else {}


def _fields_and_sounds(body: list[Line]) -> Iterator[tuple[str, str, int]]:
    for letter, text, (source, start, end) in body:
        if letter != MUSIC:
            yield letter, text, start
            continue
        for match in _FIELD_OR_SOUND.finditer(source.text, start, end):
            if match[1] or match[3]:
                yield match[1] or MUSIC, (match[2] or "").strip(), match.start()
