"""The command line: arguments in, text out, and no music logic."""

import gc
import os
import sys

from midic.cli.commands import with_command, with_globs_expanded
from midic.intake.files import reason
from midic.ir.garbage_collector import collector_paused


def main() -> None:
    with collector_paused():
        from midic.cli.app import make_app

        arguments = with_command(
            with_globs_expanded(sys.argv[1:]) if os.name == "nt" else sys.argv[1:]
        )
        app = make_app(arguments[0] if arguments else None)
        # What start-up made lives until exit. Not searching it for garbage saves a tenth of a run.
        gc.freeze()
    try:
        app(arguments, prog_name="midic")
    except MemoryError:
        sys.exit("midic: error: out of memory")
    except OSError as error:
        sys.exit(f"midic: error: {reason(error)}")
    except Exception as error:
        if os.environ.get("MIDIC_DEBUG"):
            raise
        sys.exit(f"midic: internal error: {error!r}; MIDIC_DEBUG=1 shows where, for a bug report")
