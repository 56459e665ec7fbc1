"""Finds another program, and never among the songs."""

import os


def find_program(name: str) -> str | None:
    """Unlike `shutil.which`, this passes over the working folder, which Windows searches first."""
    endings = os.environ.get("PATHEXT", ".EXE").split(os.pathsep) if os.name == "nt" else [""]
    paths = (
        os.path.join(folder, name + ending)
        for folder in (entry.strip('"') for entry in os.get_exec_path())
        if os.path.isabs(folder)
        for ending in endings
    )
    return next((path for path in paths if os.path.isfile(path) and os.access(path, os.X_OK)), None)
