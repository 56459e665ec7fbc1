"""`midic show`."""

import re
import shutil
import sys
from typing import Annotated

import typer

from midic.cli.console import STDOUT, Console, Flags, finish, wants_colour
from midic.cli.flags import Editing, Passes, Reading, Reporting
from midic.cli.with_flags import with_flags
from midic.ir.timing import in_beats
from midic.ir.track_layout import on_one_timeline
from midic.playback.keys import meant_notes
from midic.project.config import Settings
from midic.project.jobs import Outcome, attempt, load_song
from midic.views.listing import event_lines
from midic.views.roll import roll_lines
from midic.views.summary import summary_lines

_WIDEST = 1000


@with_flags(Reading, Editing, Passes, Reporting)
def command(
    flags: Flags,
    console: Console,
    source: Annotated[str, typer.Argument(metavar="INPUT", help="A song, or - for stdin.")],
    events: Annotated[bool, typer.Option("--events", help="List the events instead.")] = False,
    bars: Annotated[
        str | None, typer.Option("--bars", metavar="5-8", help="Only these bars; also 5, 5- or -8.")
    ] = None,
    channel: Annotated[
        list[int] | None,
        typer.Option("--channel", min=1, max=16, metavar="N", help="Only this channel. Repeats."),
    ] = None,
) -> None:
    """Show a summary and a piano roll of a song.

    Example: midic show song.mml --bars 5-8
    """
    wanted = None if bars is None else _bar_range(bars)
    if bars is not None and not wanted:
        console.refuse(f"--bars takes a range such as 5-8, not {bars!r}")
    outcome, lines = Outcome(), []
    with attempt(source, Settings(flags).options_for(source), outcome) as context:
        song = on_one_timeline(load_song(source, context))
        if events:
            lines = list(event_lines(song, wanted, channel or (), context))
        else:
            song, width = in_beats(song), min(shutil.get_terminal_size().columns, _WIDEST)
            notes = [
                note for note in meant_notes(song) if not channel or note.channel + 1 in channel
            ]
            lines = summary_lines(song, notes, width, context)
            lines += roll_lines(song, notes, wanted, width, wants_colour(STDOUT), context.report)
    console.outcome(outcome)
    finish(outcome.failed)
    console.results(lines)


def _bar_range(text: str) -> range | None:
    match = re.fullmatch(r"([1-9][0-9]{0,17})?(?:(-)([0-9]{1,18})?)?", text.strip())
    if match is None or not (match[1] or match[3]):
        return None
    first, dash, last = match[1] or 1, match[2], match[3]
    if dash and not last:
        return range(int(first), sys.maxsize)
    return range(int(first), int(last or first) + 1)
