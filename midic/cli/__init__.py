"""The command line: arguments in, text out, and no music logic."""

import gc
import os
import sys

from midic.cli.commands import plain_form, with_command, with_globs_expanded
from midic.ir.garbage_collector import collector_paused

_INTERRUPTED = 130


def run() -> None:
    """The `midic` program."""
    main()


def main() -> None:
    if getattr(sys, "frozen", False):
        from multiprocessing import freeze_support

        # In a frozen build a worker starts as this very program, and ends in this call.
        freeze_support()
    if os.name == "nt":
        # Or else Windows would look for a browser or a shell among the songs first.
        os.environ["NODEFAULTCURRENTDIRECTORYINEXEPATH"] = "1"
    arguments = with_command(with_globs_expanded(sys.argv[1:]) if os.name == "nt" else sys.argv[1:])
    try:
        if plain := plain_form(arguments):
            _build(*plain)
        else:
            _hand_to_typer(arguments)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except MemoryError:
        sys.exit("midic: error: out of memory")
    except OSError as error:
        from midic.intake.files import reason

        sys.exit(f"midic: error: {reason(error)}")
    except Exception as error:
        if os.environ.get("MIDIC_DEBUG"):
            raise
        sys.exit(f"midic: internal error: {error!r}; MIDIC_DEBUG=1 shows where, for a bug report")


def _build(source: str, output: str | None, to: str | None, jobs: int | None) -> None:
    """Importing typer would take as long as all the rest of a usual run."""
    with collector_paused():
        from midic.cli import building
        from midic.cli.console import Console

        gc.freeze()
    console = Console()
    with console.reporting():
        building.run({}, console, [source], output, to, jobs)


def _hand_to_typer(arguments: list[str]) -> None:
    with collector_paused():
        from midic.cli.app import make_app

        app = make_app(arguments[0] if arguments else None)
        # What start-up made lives until exit. Not searching it for garbage saves a tenth of a run.
        gc.freeze()
    app(arguments, prog_name="midic")
