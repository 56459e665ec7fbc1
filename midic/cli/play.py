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
from midic.diagnostics import Place, Report
from midic.diagnostics.extras import how_to_install
from midic.diagnostics.wording import quote
from midic.intake.files import reason
from midic.intake.termination import cleanup_on_termination
from midic.project.config import Settings
from midic.project.discovery import watched_files
from midic.soundfont.finding import AUTO, NONE, font_named


@with_flags(Reading, Excerpts, Editing, Passes, Writing, Reporting)
def command(
    flags: Flags,
    console: Console,
    song: Annotated[
        str, typer.Argument(metavar="SONG", help="A song, or a tunebook or folder to pick from.")
    ],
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
    from midic.cli.lifetime import end_with_the_editor
    from midic.cli.live import Live
    from midic.cli.watch import keep_building
    from midic.serve import serving

    given = Settings(flags).given
    if given.split or song == "-":
        console.refuse("play takes a file or a folder, and cannot split a song")
    if not os.path.exists(song):
        Report().fail(f"there is no file {quote(song)}", Place(song))
    end_with_the_editor()
    font = font_named(given.soundfont or AUTO)
    live = Live(song, flags | {"soundfont": font})
    if font:
        live.stage.sample = partial(sample_named, font)
    elif given.soundfont != NONE:
        console.say(f"no SoundFont here, so the sound is plain; {how_to_install('sound')}")
    with cleanup_on_termination(), ExitStack() as stack:
        try:
            url = stack.enter_context(serving(live.stage, port))
        except OSError as error:
            Report().fail(f"cannot listen on port {port}: {reason(error)}")
        is_announced = False

        def build() -> list[str]:
            nonlocal is_announced
            outcome = live.build()
            # Whoever is given the address finds the song there at once.
            if not is_announced:
                is_announced = True
                console.results([url])
                if not no_browser:
                    threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
            console.outcome(outcome)
            return outcome.dependencies

        keep_building(build, partial(watched_files, [song], flags, None), console, live.is_wanted)
