"""Recognises the dialects of MML that midic does not read."""

import re

from midic.diagnostics import Report
from midic.frontends.mml.preprocessor import COMMENT
from midic.intake.encoding import wide_encoding
from midic.intake.source import Source

# Each mark is an error in our MML. The first dialect that has one counts.
_MARKS = {
    "MUCOM88": r"^[ \t]*+#(?:mucom88\b|voice[ \t]+\S+\.dat\b|pcm[ \t]+\S+\.bin\b)",
    "AddmusicK": r"^[ \t]*+#(?:am[k4m]\b|(?:spc|samples|instruments)\s*+\{|[0-7](?![\w.]))",
    "SiON": r"#(?:title|sign|[vt]?mode|rev|macro|(?:effect|table|wav\w*?|sampler|\w*@)[0-9]*)"
    r"[ \t]*+\{",
    "PMD": r"^#(?:filename|fffile|p(?:cm|ps|pz)file|zenlen|dt2flag|loopdefault|lfospeed"
    r"|envelopespeed|pcmvolume|fm3extend|volumedown|option[ \t]+/)",
    "PPMCK": r"^#(?:programm?er|maker|ex-\w+|bank-change|auto-bankswitch|octave-rev|gate-denom)\b"
    r"|^@(?:v|e[np]|mp|dpcm|fm|n|op)?[0-9]++[ \t]*+=[ \t]*+\{",
    "Sakura": r"(?<![\w#$@])(?:(?:tr(?:ack)?|tempo|timebase|channel|voice)[ \t]*+[(=][ \t]*+\w"
    r"|include[ \t]*+\(|system\.\w)|トラック|テンポ|チャンネル|音色|[ドレミファソラシ]{3}",
}
_TRACK_NAME = re.compile(r"\n([A-Z]++)[ \t]")
_SAMPLE_BYTES = 2**16


def refuse_if_foreign(source: Source, report: Report) -> None:
    """For a song that has errors, which would only mislead."""
    if found := _first_mark(source.text):
        report.fail_instead(_refusal(found[0]), source.place(*found[1].span()))


def guess_stranger(data: bytes) -> str | None:
    """For a file whose name does not say that it is MML."""
    head = data[:_SAMPLE_BYTES]
    text = head.decode(wide_encoding(data) or "utf-8", "replace").replace("\r", "\n")
    found = _first_mark(text.removeprefix("\ufeff"))
    # Sakura's marks are words that any program might have.
    return _refusal(found[0]) if found and found[0] != "Sakura" else None


def _refusal(dialect: str) -> str:
    return f"this seems to be MML for {dialect}, a dialect that midic does not read"


def _first_mark(text: str) -> tuple[str, re.Match[str]] | None:
    code = _without_comments(text)
    found = ((name, re.search(f"(?im){marks}", code)) for name, marks in _MARKS.items())
    return next(((name, match) for name, match in found if match), None)


def _without_comments(text: str) -> str:
    """Or strings. All else keeps its offset."""
    return re.sub(COMMENT, lambda match: re.sub(".", " ", match[0]), text)


def warn_of_track_names(source: Source, report: Report) -> None:
    if len(_TRACK_NAME.findall("\n" + source.text)) < 2:
        return
    names = list(_TRACK_NAME.finditer("\n" + _without_comments(source.text)))
    if len(names) > 1:
        report.warn(
            "these look like the track names of PPMCK or PMD, which midic does not read;"
            " they are played as notes",
            source.place(names[0].start(1) - 1, names[0].end(1) - 1),
            "if they are meant as notes, --from mml silences this",
            code="foreign-dialect",
        )
