"""The MADI notation: `$MADI`, `$TRACK`, `KEY=value` lines and `[N=C4 T=0 D=96 V=100]` notes."""

import re

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import LimitError
from midic.diagnostics.wording import did_you_mean, look_alike_help, quote
from midic.frontends.madi.builder import SongBuilder
from midic.intake.source import Source, decode_source, refuse_early
from midic.ir.song import Song
from midic.ir.source_map import Site

_FIELDS = ("N", "T", "D", "V")
_ITEM = re.compile(
    r"""\[N=([^\s\[\]]+)\ T=([0-9]+)\ D=([0-9]+)\ V=([0-9]+)\]  # a note as programs write it
      | \[([^\[\]\n]*)\]                                        # any other note
      | \S(?:.*\S)?                                             # the rest of a line
    """,
    re.VERBOSE,
)
_FIELD = re.compile(r"([^\s=]+)\s*=\s*([^\s=]+)(?![^\s])|\S+")


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context)
    refuse_early(2 * source.text.count("]"), context)
    builder = SongBuilder(context, lambda span: Site(source, *span))
    items = _ITEM.finditer(source.text)
    first = next(items, None)
    if first is None:
        context.report.fail("the file is empty; it should start with $MADI", source.place(0))
    if first[0].upper() != "$MADI":
        place, help = source.place(*first.span()), look_alike_help(first[0])
        context.report.fail("a MADI file starts with a line that says $MADI", place, help)
    for item in items:
        try:
            if item[1]:
                builder.add_note(item[1], item[2], item[3], item[4], item.span())
            elif item[5] is not None:
                _note(item, builder)
            else:
                _line(item, source, builder)
        except Invalid as error:
            context.report.error(error.message, source.place(*item.span()), error.help)
        except LimitError as error:
            context.report.fail(str(error), source.place(*item.span()))
    return builder.song()


def _note(item: re.Match[str], builder: SongBuilder) -> None:
    fields: dict[str, str] = {}
    for field in _FIELD.finditer(item.string, *item.span(5)):
        if field[1] is None:
            raise Invalid(f"expected NAME=value, not {quote(field[0])}", look_alike_help(field[0]))
        key = field[1].upper()
        if key in fields:
            raise Invalid(f"the field {quote(field[1])} is repeated")
        if key not in _FIELDS:
            builder.warn_unknown(field[1], _FIELDS, field.span(), "dropped from the note")
        fields[key] = field[2]
    if missing := [key for key in "NTD" if key not in fields]:
        help = look_alike_help(item[0]) or "for example [N=C4 T=0 D=96 V=100]"
        raise Invalid(f"this note has no {' or '.join(missing)}", help)
    builder.add_note(fields["N"], fields["T"], fields["D"], fields.get("V"), item.span())


def _line(item: re.Match[str], source: Source, builder: SongBuilder) -> None:
    line = item[0]
    key, equals, value = line.partition("=")
    if line.upper() == "$TRACK":
        builder.begin_track()
    elif line.upper() == "$MADI":
        raise Invalid("$MADI is repeated")
    elif line[0] == "$":
        # It is most likely a track, whose notes should not be errors too.
        builder.begin_track()
        raise Invalid(f"unknown section {quote(line)}", did_you_mean(line, ["$TRACK"]))
    elif line[0] == "[":
        raise Invalid("this note is not closed on its line", "end it with ']'")
    elif not equals or not key or _is_like_a_note(line, key):
        raise Invalid(f"expected KEY=value or a note, not {quote(line)}", look_alike_help(line))
    else:
        value = value.lstrip()
        source.keep_text(item.end() - len(value), item.end(), builder.context.report)
        builder.set(key.rstrip(), value, item.span())


def _is_like_a_note(line: str, key: str) -> bool:
    """A note whose bracket is missing, misplaced or full-width must not pass for an unknown key."""
    return bool(re.search(r"[\[［]", key) or re.fullmatch(r"[NTDVntdv]=.*=.*", line))
