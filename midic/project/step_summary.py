"""A table for the summary of a GitHub Actions step."""

import os
import re

from midic.diagnostics.wording import printable
from midic.project.junit import Case

# GitHub drops a larger summary whole.
_MOST_BYTES = 2**20
_MOST_ROWS = 50
_MOST_CHARACTERS = 200
_HEADING = "| song | result | first line of the report |\n| --- | --- | --- |\n"
# What Markdown would take for markup, a link or a formula. An underscore inside a word is none.
_MARKUP = re.compile(r"[&<>|\\`*\[\]~$@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")


def append_summary(cases: list[Case], total: str) -> None:
    """Does nothing away from GitHub. Raises OSError."""
    path = os.environ.get("GITHUB_STEP_SUMMARY")
    if not path:
        return
    listed = [case for case in cases if case.errors or case.differences or case.remark]
    listed.sort(key=lambda case: (not case.errors, not case.differences))
    rows = list(map(_row, listed[:_MOST_ROWS]))
    with open(path, "ab") as file:
        for count in range(len(rows), -1, -1):
            table = _HEADING + "".join(rows[:count]) if count else ""
            rest = f"\nThe log has {len(listed) - count:,} more.\n" if count < len(listed) else ""
            data = f"\n### midic: {total}\n\n{table}{rest}".encode(errors="replace")
            if file.tell() + len(data) <= _MOST_BYTES:
                file.write(data)
                return


def _row(case: Case) -> str:
    result = "error" if case.errors else case.differences[-1] if case.differences else case.remark
    first = "".join((case.errors or case.differences[:-1])[:1]).partition("\n")[0]
    return f"| {' | '.join(map(_cell, (case.name, result, first)))} |\n"


def _cell(text: str) -> str:
    """In `<code>`, GitHub makes no mention, emoji or link to an issue."""
    text = printable(text)
    short = text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + "..."
    return text and f"<code>{_MARKUP.sub(lambda found: f'&#{ord(found[0])};', short)}</code>"
