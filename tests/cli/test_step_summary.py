"""What `--diagnostics github` writes into the summary of a step."""

import html
import os
import re
from pathlib import Path
from unittest.mock import patch


def summary_after(cli, *arguments):
    with patch.dict(os.environ, GITHUB_STEP_SUMMARY="summary.md"):
        cli(*arguments, "--diagnostics", "github")
    return Path("summary.md").read_text("utf-8")


def test_text_stays_text_in_the_summary(cli, write):
    nasty = r"<img src=x>\|`a` *b* _c_ [d](http://e) www.f.g @h $i$ &amp;"
    write("a.mml", "c")
    write("b.mml", f"#text lyric '{nasty}'\nc")
    write("summary.md", "Before.\n")
    first, *_, row = summary_after(cli, "diff", "a.mml", "b.mml").splitlines()
    cells = re.fullmatch(r"\| <code>b.mml</code> \| <code>(.*)</code> \| <code>(.*)</code> \|", row)
    assert (first, cells[1]) == ("Before.", "1 difference: 1 added")
    assert not re.search(r"[<>|\\`*_\[\]@$]|://|www\.|&(?!#)", cells[2])
    assert "|`a` *b* _c_ [d](http://e) www.f.g @h $i$ &amp;" in html.unescape(cells[2])


def test_the_summary_stays_within_its_limit(cli, write):
    for number in range(20):
        write(f"songs/{number}.mml", "c")
    write("summary.md", "x" * (2**20 - 600))
    summary = summary_after(cli, "test", "songs")
    shown, rest = summary.count("\n| <code>"), re.search(r"The log has (\d+) more", summary)[1]
    assert (shown > 0, shown + int(rest), len(summary) <= 2**20) == (True, 20, True)
