"""Feeds a compiled ruleset the tracks of a song, and gathers what it emits."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from operator import itemgetter, length_hint
from typing import Any, NoReturn

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid, Place, limits
from midic.diagnostics.wording import did_you_mean, quote
from midic.intake.song_text import TextDecoder
from midic.intake.source import in_range
from midic.ir import Event, tick_of
from midic.ir.song import Song, Track
from midic.ir.source_map import SourceMap, source_map_of
from midic.ir.timing import TimeMap, meta_events
from midic.passes.macchiato import event_model
from midic.passes.macchiato.classes import Class
from midic.passes.macchiato.compiler import EVENT_LOOP, Compiler, rules_in
from midic.passes.macchiato.contracts import broken, flaw
from midic.passes.macchiato.dialects import DIALECTS, MIDIC
from midic.passes.macchiato.functions import Functions
from midic.passes.macchiato.loader import Module
from midic.passes.macchiato.methods import Methods
from midic.passes.macchiato.runtime import Next, Runtime
from midic.passes.macchiato.scope import Globals
from midic.passes.macchiato.song_facts import SongFacts
from midic.passes.macchiato.trace import Trace
from midic.passes.macchiato.values import Container, Object, ObjectType, Routine, mismatch
from midic.playback.retiming import by_tick, retimed
from midic.playback.swallowing import keep_heard
from midic.scripting.machine import Machine

_LATEST_TICK = 10**limits.MAX_DIGITS
_status_of = itemgetter(1)


class Runner:
    def __init__(self, modules: list[Module], song: Song, context: Context) -> None:
        self.song = song
        self.context = context
        self.machine = Machine(context)
        self.namespace = self.machine.namespace
        self.decoder = TextDecoder(song, context)
        self.dialect = MIDIC if modules[-1].is_shipped else DIALECTS[context.options.filter_dialect]
        self.runtime = Runtime(self.machine, self.decoder, SongFacts(song), self.dialect)
        self.sources = {item.site.source for module in modules for item in module.items}
        self.functions = Functions(self.runtime, context)
        self.globals = Globals(modules, self.machine, self.dialect)
        self.compiler = Compiler(self.globals, self.machine)
        self.trace: Trace | None = None
        if context.options.trace:
            self.trace = Trace([rule for _, rule in rules_in(modules)], self.runtime)
        new_output = self.trace.output if self.trace else list[Event]
        self.outputs = [new_output() for _ in range(len(song.tracks) or 1)]
        self.text_bytes = 0
        self.records: dict[str, Container] = {}
        # Where the run stands: the track, and either a moment and its tick or the events to come.
        self.index = 0
        self.out = self.outputs[0]
        self.moment, self.moment_tick = "", 0
        self.events: list[Event] = []
        self.upcoming: Iterator[Event] = iter(())
        with self.machine.running():
            definitions = self.compiler.ruleset(modules)
            context.report.check()
            self.machine.load(definitions, self.helpers())
        for each in self.globals.classes.values():
            self.namespace[self.globals.names[each]] = self.object_type(each)
        if context.is_checking:
            for error, site in self.compiler.deferred:
                context.report.warn(
                    error.message, site.place, error.help, f"{site.place()}", code="deferred-error"
                )

    def object_type(self, each: Class) -> ObjectType:
        methods = {
            name: Routine(
                name, self.namespace[self.globals.names[each, name]], method.node.parameter_names
            )
            for name, method in each.methods.items()
            if name[0].isupper()
        }
        return ObjectType(each.name, tuple(each.fields), methods)

    def helpers(self) -> dict[str, Any]:
        return {
            **self.runtime.helpers(),
            **self.functions.helpers(),
            **self.dialect.constructors,
            **(self.trace.helpers() if self.trace else {}),
            "method_of": Methods(self.runtime).method_of,
            "as_value": self.functions.as_value,
            "store": Object.store,
            "flaw": flaw,
            "broken": broken,
            "is_in_invariant": False,
            "emit": self.emit,
            "in_hand": self.in_hand,
            "now": self.now,
            "record": self.record,
            "unset": self.unset,
            "too_many_events": self.too_many_events,
            "refill": self.machine.refill,
            "TYPES": self.dialect.types,
            # One more than the limit, for the end-of-track.
            "room": self.context.options.max_events + 1,
            "current": None,
        }

    def check(self) -> None:
        for node in self.compiler.never_assigned:
            message, help = self.no_value(node.site.text)
            self.context.report.warn(message, node.site.place, help, code="unassigned-variable")

    def run(self) -> Song:
        with self.machine.running(self.circumstances), self.hinting():
            self.run_moment("BEGIN SEQUENCE", 0)
            for index, track in enumerate(self.song.tracks):
                self.switch_to(index)
                if self.run_moment("BEGIN TRACK", 0):
                    self.run_events([*track.events, (track.end, ir.META, ir.END_OF_TRACK, b"")])
                self.run_moment("END TRACK", track.end)
            self.switch_to(0)
            self.run_moment("END SEQUENCE", self.song.end)
        if self.trace:
            self.trace.end()
        if self.functions.keeps_instruments:
            return self.moved_song(self.functions.keeps_instruments)
        infos = [track.info for track in self.song.tracks] or ([{}] if self.out else [])
        tracks = list(map(_finished_track, self.outputs, infos))
        return keep_heard(self.song, replace(self.song, tracks=tracks, info=dict(self.song.info)))

    @contextmanager
    def hinting(self) -> Iterator[None]:
        try:
            yield
        except Invalid as error:
            for message, text in self.dialect.quarrels:
                if message in error.message and any(text in each.text for each in self.sources):
                    error.help = self.compiler.hinted(error.help)
            raise

    def moved_song(self, promised_at: Place) -> Song:
        moved = []
        for track, emitted in zip(self.song.tracks, self.outputs, strict=False):
            if list(map(_status_of, emitted)) != [*map(_status_of, track.events), ir.META]:
                message = "keepInstruments() needs each event to be emitted once, on its channel"
                self.context.report.fail(message, promised_at)
            moved.append(Track(emitted[:-1], emitted[-1][0]))
        return retimed(self.song, moved, [by_tick] * len(moved))

    def switch_to(self, index: int) -> None:
        # `room` is the length that the output in hand may reach. Each track has an end-of-track.
        self.namespace["room"] += len(self.outputs[index]) - len(self.out) + 1
        self.index, self.out = index, self.outputs[index]
        self.records.pop("track", None)
        self.runtime.facts.enter_track(index)

    def run_moment(self, moment: str, tick: int) -> bool:
        """False if `next` cut it short."""
        self.moment, self.moment_tick, self.namespace["current"] = moment, tick, None
        self.machine.refill()
        if self.trace:
            self.trace.moment(moment, self.index)
        with suppress(Next):
            self.namespace[moment](0)
            return True
        if self.trace:
            self.trace.moment_cut_short(moment)
        return False

    def run_events(self, events: list[Event]) -> None:
        self.moment, self.events, self.upcoming = "", events, iter(events)
        source_map = source_map_of(self.song)
        fed = self.traced(source_map) if source_map else self.upcoming
        if self.trace:
            fed = self.trace.events(fed, self.index)
        self.namespace[EVENT_LOOP](0, fed, self.out, self.out.append)

    def traced(self, source_map: SourceMap) -> Iterator[Event]:
        """What a rule emits has the origin of the event in hand."""
        out, first, models = self.out, len(self.out), []
        for event in self.upcoming:
            count = len(out)
            yield event
            models += [event] * (len(out) - count)
        source_map.derive(out[first:], models)

    def circumstances(self) -> str:
        if self.moment:
            return f"in {self.moment}" + (f", track {self.index}" if "TRACK" in self.moment else "")
        # The compiled loop keeps no count, but its iterator knows how many events are left.
        event = self.events[len(self.events) - length_hint(self.upcoming) - 1]
        name = event_model.kind_name(event)
        position = TimeMap(self.song).label(event[0])
        of_song = f" of {self.context.report.file}" if self.context.report.file else ""
        return f"the event in hand: track {self.index}{of_song}, at bar {position}, {name}"

    def in_hand(self) -> Event:
        event: Event | None = self.namespace["current"]
        if event is None:
            raise Invalid(f"there is no event in {self.moment}")
        return event

    def now(self) -> int:
        return self.moment_tick if self.moment else self.in_hand()[0]

    def emit(self, event: Any, tick: int) -> None:
        if type(event) is not tuple:
            raise mismatch("an event", event)
        if not 0 <= tick <= _LATEST_TICK:
            in_range("tick", tick, 0, _LATEST_TICK)
        _, status, a, b = event
        self.out.append((tick, status, a, b))
        if status == ir.META:
            self.text_bytes += len(b)
            if self.text_bytes > limits.MAX_ADDED_BYTES and self.text_bytes > self.most_text_bytes:
                raise limits.LimitError(limits.too_many_bytes())
        if len(self.out) > self.namespace["room"]:
            self.too_many_events()

    @cached_property
    def most_text_bytes(self) -> int:
        return limits.MAX_ADDED_BYTES + sum(len(event[3]) for event in meta_events(self.song))

    def too_many_events(self) -> NoReturn:
        raise limits.LimitError(limits.too_many_events(self.context.options.max_events))

    def record(self, name: str) -> Container:
        """`arguments`, `sequence` or `track`."""
        if name not in self.records:
            if name == "arguments":
                record = self.functions.all_arguments()
            elif name == "sequence":
                record = self.runtime.dictionary("ppq", self.song.ppq)
            elif "SEQUENCE" in self.moment:
                raise Invalid(f"there is no track in {self.moment}")
            else:
                title = self.decoder.name(self.song.tracks[self.index]) or ""
                record = self.runtime.dictionary("index", self.index, "name", title)
            self.records[name] = record
        return self.records[name]

    def unset(self, name: str) -> NoReturn:
        raise Invalid(*self.no_value(name))

    def no_value(self, name: str) -> tuple[str, str | None]:
        known = {*self.globals.assigned, *event_model.KINDS, *event_model.CONTROLLERS, "event"}
        return f"{quote(name)} has no value", did_you_mean(name, sorted(known - {name}))


def _finished_track(emitted: list[Event], info: dict[str, Any]) -> Track:
    emitted.sort(key=tick_of)
    events = [event for event in emitted if event[2] != ir.END_OF_TRACK or event[1] != ir.META]
    return Track(events, emitted[-1][0] if emitted else 0, dict(info))
