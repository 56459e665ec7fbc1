"""Lines of CSV to fields, whether midicsv wrote them or a spreadsheet saved them again.

The csv module is no help here: it does not say which fields stood in quotes, and only in those
are backslashes escapes.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from midic.intake.source import Source

# The last of these is the no-break space of a file in Latin-1.
_BLANKS = " \t\f\v\xa0\u3000\udca0"
_NO_RECORD = ("#", ";", '"#', '";', "sep=")


class Row(NamedTuple):
    fields: list[str]
    # The indices of the fields that stood in quotes.
    quoted: list[int]
    span: tuple[int, int]


def rows(source: Source) -> Iterator[Row]:
    delimiter = _delimiter(source.text)
    for match in re.finditer("[^\n]+", source.text):
        line = match[0]
        if line.lstrip(_BLANKS).startswith(_NO_RECORD):
            continue
        if '"' not in line:
            row = Row([part.strip(_BLANKS) for part in line.split(delimiter)], [], match.span())
        elif _is_quoted_twice(line, delimiter):
            row = _quoted_row(_as_midicsv_wrote(line, delimiter), ",", match.span())
        else:
            row = _quoted_row(line, delimiter, match.span())
        if any(row.fields):
            yield row


def _delimiter(text: str) -> str:
    """What stands between the fields of the Header record."""
    padding = f'[{_BLANKS}"]{{0,40}}'
    header = re.search(f'(?i)0{padding}([,;]){padding}header|0"?(\t){padding}header', text)
    return (header[1] or header[2]) if header else ","


def _is_quoted_twice(line: str, delimiter: str) -> bool:
    """Whether a spreadsheet took midicsv's ` "text"` for the text itself, and quoted it again.

    Only midicsv's own padding, one space, is taken for that. csvmidi reads such a field as it is.
    """
    record_type, key = f'"? \\w+"?{delimiter}', f'"? ?-?[0-9]+"?{delimiter}'
    return re.search(f'{delimiter}{record_type}(?:{key})?" ""', line) is not None


def _as_midicsv_wrote(line: str, delimiter: str) -> str:
    cells = [inside or outside for inside, outside in _cells(line, delimiter, padded=False)]
    # The track and the time stay in quotes, since either may have gained a comma, as in 1,920.
    return ",".join([*(f'"{cell}"' for cell in cells[:2]), *cells[2:]])


def _quoted_row(line: str, delimiter: str, span: tuple[int, int]) -> Row:
    cells = list(_cells(line, delimiter, padded=True))
    fields = [(inside or "") + outside.strip(_BLANKS) for inside, outside in cells]
    return Row(fields, [index for index, cell in enumerate(cells) if cell[0] is not None], span)


def _cells(line: str, delimiter: str, padded: bool) -> Iterator[tuple[str | None, str]]:
    """For each field, the text in its quotes, if it has any, and the text outside them."""
    padding = f"[{_BLANKS.replace(delimiter, '')}]*+" if padded else ""
    cell = rf'{padding}(?:"((?:[^"]++|"")*+)"?)?([^{delimiter}]*){delimiter}?'
    for match in re.finditer(cell, line):
        if match[0]:
            yield match[1] and match[1].replace('""', '"'), match[2]
