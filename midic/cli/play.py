"""`midic play`."""

import os
import threading
from contextlib import ExitStack
from functools import partial
from typing import Annotated

import typer

from midic.cli.console import Console, Flags
from midic.cli.flags import Editing, Excerpts, Passes, Reading, Reporting, Writing
from midic.cli.with_flags import with_flags
from midic.context import Context, Options
from midic.diagnostics import CompileError, Place, Report
from midic.diagnostics.extras import how_to_install
from midic.diagnostics.wording import quote
from midic.driver.format import Functions
from midic.driver.formats import format_named
from midic.driver.pipeline import write_song
from midic.intake.files import reason
from midic.intake.termination import cleanup_on_termination
from midic.ir.song import Song
from midic.project.config import Settings
from midic.project.discovery import Entry, watched_files
from midic.project.jobs import Outcome, compile_file
from midic.soundfont.finding import AUTO, NONE, font_named

_HTML = format_named("html", "write")._replace(
    functions=Functions(write="midic.backends.html:write_without_samples")
)


@with_flags(Reading, Excerpts, Editing, Passes, Writing, Reporting)
def command(
    flags: Flags,
    console: Console,
    song: Annotated[str, typer.Argument(metavar="SONG", help="A song in any format.")],
    port: Annotated[
        int,
        typer.Option("--port", min=0, max=65535, metavar="N", help="Listen here (default: any)."),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Hear a song in the browser. The page follows each save.

    Example: midic play song.mml
    """
    import webbrowser

    from midic.backends.html.instruments import sample_named
    from midic.cli.watch import keep_building
    from midic.serve import Stage, serving

    if "split" in flags or song == "-" or os.path.isdir(song):
        console.refuse("play takes one file, and cannot split it")
    if not os.path.exists(song):
        Report().fail(f"there is no file {quote(song)}", Place(song))
    stage = Stage(write_song(Song(), _HTML, Context(Options(), song)))
    font = font_named(flags.get("soundfont", AUTO))
    if font:
        stage.sample = partial(sample_named, font)
    elif flags.get("soundfont") != NONE:
        console.say(f"no SoundFont here, so the sound is plain; {how_to_install('sound')}")
    flags = flags | {"soundfont": font}
    with cleanup_on_termination(), ExitStack() as stack:
        try:
            url = stack.enter_context(serving(stage, port))
        except OSError as error:
            Report().fail(f"cannot listen on port {port}: {reason(error)}")
        is_announced = False

        def build() -> list[str]:
            nonlocal is_announced
            outcome = _compiled(song, flags)
            errors = [str(each) for each in outcome.diagnostics if each.severity == "error"]
            stage.show(None if errors else outcome.output, "\n".join(errors))
            # Whoever is given the address finds the song there at once.
            if not is_announced:
                is_announced = True
                console.results([url])
                if not no_browser:
                    threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
            console.outcome(outcome)
            return outcome.dependencies

        keep_building(build, partial(watched_files, [song], flags, None), console)


def _compiled(song: str, flags: Flags) -> Outcome:
    try:
        return compile_file(_HTML, Entry(song, "", song, Settings(flags).options_for(song)))
    except CompileError as error:
        return Outcome(error.diagnostics)
