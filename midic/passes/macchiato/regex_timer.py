"""Matches a user's regular expression, which could otherwise backtrack for years."""

import re
import signal
import threading
from typing import Any, NoReturn

from midic.diagnostics.limits import MAX_REGEX_SECONDS, LimitError, too_slow_a_regex


def full_match(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    # `re` can be interrupted only by a signal, and those reach only the main thread.
    can_interrupt = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    if not can_interrupt or signal.getsignal(signal.SIGVTALRM) != signal.SIG_DFL:
        return pattern.fullmatch(text)
    signal.signal(signal.SIGVTALRM, _give_up)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, MAX_REGEX_SECONDS)
        return pattern.fullmatch(text)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL)


def _give_up(*_: Any) -> NoReturn:
    raise LimitError(too_slow_a_regex())
