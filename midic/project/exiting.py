"""For a process that is about to end."""

import gc

_LEFT: list[object] = []


def leave_until_exit(large: object) -> None:
    """Spares the process the work of searching this for garbage, and of freeing it."""
    # Even at exit, only the garbage collector could free a list that holds itself.
    _LEFT[:] = [large, _LEFT]
    gc.freeze()
