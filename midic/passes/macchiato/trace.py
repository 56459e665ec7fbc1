"""What `--trace` prints: each event, what the rules did with it, and how often each matched."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from midic import ir
from midic.diagnostics.wording import plural
from midic.ir import Event
from midic.passes.macchiato import nodes
from midic.passes.macchiato.event_model import kind_of
from midic.passes.macchiato.runtime import Runtime

_LONGEST_CONDITION = 80


class Trace:
    """It prints as the rules run, so that a `print` or an error stands where it happened."""

    def __init__(self, rules: list[nodes.Rule], runtime: Runtime) -> None:
        self._runtime = runtime
        self._say = runtime.machine.context.on_print
        self._places = [str(rule.site.place()) for rule in rules]
        self._conditions = list(map(_condition_text, rules))
        self._counts = [0] * len(rules)
        self._events = 0
        # A moment is named only once it turns out to have a rule.
        self._unsaid_moment = ""
        self._rule = 0
        self._is_in_condition = self._is_kept = False

    def helpers(self) -> dict[str, Any]:
        """What traced code calls. Rules are numbered in the order in which they run."""
        return {"trace_test": self._test, "trace_match": self._match, "trace_keep": self._keep}

    def output(self) -> list[Event]:
        return _WatchedEvents(self._emitted)

    def begin(self, filter: str, song: str | None) -> None:
        self._say(f"trace of {filter}" + (f" on {song}" if song else ""))

    def moment(self, moment: str, track: int) -> None:
        self._unsaid_moment = f"track {track}: {moment}" if "TRACK" in moment else moment
        self._is_kept = False

    def moment_cut_short(self, moment: str) -> None:
        skipped = ", so the track's events are dropped" if moment == "BEGIN TRACK" else ""
        self._say(f"    ran next{skipped}")

    def events(self, events: Iterable[Event], track: int) -> Iterator[Event]:
        self._unsaid_moment = ""
        for event in events:
            heading = f"track {track}, bar {self._runtime.facts.label(event[0])}"
            if kind_of(event) not in self._runtime.dialect.types:
                self._say(f"{heading}: {_unseen_kind(event)}, which no rule sees")
                self._is_kept = True
                yield event
                continue
            self._say(f"{heading}: {self._runtime.event_text(event)}")
            self._events += 1
            self._is_kept = False
            yield event
            if not self._is_kept:
                self._say(f"{self._doer()}ran next, so the event itself is dropped")

    def end(self) -> None:
        self._say(f"how often each rule matched, in {plural(self._events, 'event')}:")
        counts = [f"{count:,}" if count else "never" for count in self._counts]
        width = max(map(len, counts), default=0)
        for count, place, condition in zip(counts, self._places, self._conditions, strict=True):
            self._say(f"  {count:>{width}}  {place}: {condition}")

    def _test(self, rule: int) -> None:
        self._rule, self._is_in_condition = rule, True

    def _match(self, rule: int) -> None:
        if self._unsaid_moment:
            self._say(self._unsaid_moment)
        self._unsaid_moment, self._is_in_condition = "", False
        self._counts[rule] += 1
        self._say(f"  matched {self._places[rule]}: {self._conditions[rule]}")

    def _keep(self) -> None:
        self._is_kept = True

    def _emitted(self, event: Event) -> None:
        if not self._is_kept:
            text = self._runtime.event_text(event)
            self._say(f"{self._doer()}emitted at bar {self._runtime.facts.label(event[0])}: {text}")

    def _doer(self) -> str:
        """A function that a condition calls may act too, though its rule has not matched."""
        return (
            f"  the condition at {self._places[self._rule]} " if self._is_in_condition else "    "
        )


class _WatchedEvents(list[Event]):
    def __init__(self, on_append: Callable[[Event], None]) -> None:
        super().__init__()
        self._on_append = on_append

    def append(self, event: Event) -> None:
        self._on_append(event)
        super().append(event)


def _condition_text(rule: nodes.Rule) -> str:
    # A node's site leaves out the brackets at its ends.
    source, start = rule.site.source.text, rule.site.start
    while source[start - 1 : start] == "(":
        start -= 1
    text = " ".join(source[start : rule.body.site.start].split())
    return text if len(text) <= _LONGEST_CONDITION else f"{text[: _LONGEST_CONDITION - 3]}..."


def _unseen_kind(event: Event) -> str:
    return f"a meta event of type {event[2]}" if event[1] == ir.META else "a system message"
