"""Phrases that the messages of every format share."""

import re
from collections.abc import Iterable

_LONGEST_QUOTE = 40
_LOOK_ALIKES = {
    **dict.fromkeys("‘’‚‛′´", "'"),
    **dict.fromkeys("“”„‟″«»", '"'),
    **dict.fromkeys("‐‑‒–—−ー", "-"),
    "♯": "#",
    "、": ",",
    "。": ".",
    "×": "*",
}


def printable(text: str) -> str:
    """Text with its control characters escaped, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        char if _is_shown(char, before) else repr(char)[1:-1]
        for before, char in zip(" " + text, text, strict=False)
    )


def _is_shown(char: str, before: str) -> bool:
    # The joiners are part of Persian and Indian words, and of emoji.
    is_joiner = char in "\u200c\u200d" and not before.isascii()
    return char.isprintable() or char in "\xa0\u3000" or is_joiner


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.expandtabs().split("\n")))


def quote(text: str) -> str:
    """A user's text, made fit for a message."""
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    text = printable(text)
    return f'"{text}"' if "'" in text else f"'{text}'"


def on_one_line(text: str) -> str:
    return re.sub("\r\n|[\r\n\v\f\x85\u2028\u2029]", " ", text)


def plural(count: int, noun: str) -> str:
    if count != 1:
        noun = noun[:-1] + "ies" if noun.endswith("ty") else noun + "s"
    return f"{count:,} {noun}"


def did_you_mean(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """A help line with the known name nearest to a misspelt one, if any is near."""
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word[:100].lower(), by_lower_case, n=1, cutoff=likeness)
    return f"did you mean {quote(by_lower_case[nearest[0]])}?" if nearest else None


def unexpected_character(char: str) -> tuple[str, str | None]:
    """A message and help for a stray character, naming what a look-alike stands for."""
    import unicodedata

    if char.isascii() and char.isprintable():
        return f"unexpected character {quote(char)}", None
    name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
    plain = _LOOK_ALIKES.get(char) or unicodedata.normalize("NFKC", char)
    help = f"write {quote(plain)} instead" if plain.isascii() and plain.isprintable() else None
    return f"unexpected character {quote(char)} ({name})", help


def look_alike_help(text: str) -> str | None:
    """Help for a value that fails because of a look-alike character or a decimal comma."""
    if re.fullmatch("[0-9]+,[0-9]+", text):
        return f"write a decimal point '.' for the comma ',': {text.replace(',', '.'):.40}"
    for char in re.findall("[^ -~]", text[:200]):
        message, help = unexpected_character(char)
        if help and not char.isspace():
            return f"{message}: {help}"
    return None
