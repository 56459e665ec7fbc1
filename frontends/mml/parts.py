"""Named parts and sections.

Each part has a performer of its own, so nothing that is set in one can reach another. A heading is
played once for the song, and its settings again for each part when that is next taken up.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple, Protocol

from midic import ir
from midic.diagnostics import Report
from midic.diagnostics.limits import MAX_TRACKS, max_expansion, too_many_tracks, too_much_expansion
from midic.frontends.mml import command as kind
from midic.frontends.mml.command import Command
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.parser import Passage, Score
from midic.frontends.mml.performer import NamedPart, Performer
from midic.ir.channels import MELODIC_CHANNELS
from midic.ir.song import Track

_PORTS = 256
# The work of playing a heading again, in commands' worth.
_HEADING_COST = 128
_SETTING_DIRECTIVES = (
    Performer.set_scale,
    Performer.set_swing,
    Performer.reverse_octave,
    Performer.reverse_velocity,
)
_ONLY_IN_A_PART: dict[kind.Action, str] = {
    Performer.rest: "a rest",
    Performer.send: "a channel message",
    Performer.ramp: "a channel message",
    Performer.add_lyrics: "#lyric",
    Performer.set_port: "#port",
}

# A port and a channel.
_Outlet = tuple[int, int]


class _Sequencer(Protocol):
    tokens: Tokens
    score: Score
    report: Report
    max_events: int
    performer: Performer

    def new_performer(self) -> Performer: ...

    def play_passage(
        self, passage: Passage, performer: Performer, only: Callable[[Command], bool] | None = None
    ) -> None: ...


class _Heading(NamedTuple):
    tick: int
    passage: Passage


class _Part:
    def __init__(self, performer: Performer, port: int) -> None:
        self.performer = performer
        self.given_port = port
        self.headings_played = 0

    @property
    def port(self) -> int:
        own = self.performer.port
        return own[3][0] if own else self.given_port


class Parts:
    def __init__(self, sequencer: _Sequencer) -> None:
        self._sequencer, self._tokens = sequencer, sequencer.tokens
        # It plays what the headings say of the song as a whole.
        self._conductor = sequencer.performer
        self._parts: dict[str, _Part] = {}
        self._headings: list[_Heading] = []
        self._longest = 0
        # The outlets that parts have played on, and the one that each is on now.
        self._used: set[_Outlet] = set()
        self._held: dict[_Part, _Outlet] = {}
        self._work_left = max_expansion(sequencer.max_events)

    def play(self, passages: list[Passage]) -> None:
        for passage in passages:
            opening = self._tokens[passage.tokens.start] if passage.tokens else None
            if opening and opening.action is Performer.open_part:
                self._play_part(opening.argument, passage)
            else:
                self._play_heading(passage)

    def tracks(self) -> list[Track]:
        """Ends every part. What the headings have sent goes to the conductor's own events."""
        self._conductor.conductor += self._conductor.events
        tracks = []
        for part in self._parts.values():
            performer = part.performer
            if part.given_port and not performer.port:
                performer.set_port(part.given_port)
            silent = Track(list(filter(None, [performer.name])), performer.tick)
            performer.name = performer.name if performer.events else None
            performer.end_part(None)
            tracks += performer.tracks or [silent]
        return tracks

    def _play_heading(self, passage: Passage) -> None:
        self._refuse_music_in(passage)
        self._conductor.begin_section(self._longest)
        if self._longest:
            self._conductor.check_bar(passage.tokens.start)
        self._sequencer.play_passage(passage, self._conductor)
        self._headings.append(_Heading(self._longest, passage))

    def _refuse_music_in(self, heading: Passage) -> None:
        has_refused = False
        is_a_section = self._tokens[heading.tokens.start].action is Performer.open_section
        where = "this section's first #part" if is_a_section else "the first #part"
        for index in heading.tokens:
            command = self._tokens[index]
            sound = "a note" if command.kind in kind.SOUNDS else None
            what = _ONLY_IN_A_PART.get(command.action, sound)
            if what and not has_refused:
                help = "a heading is for the whole song; first go to a part, as in #part 'Lead'"
                self._tokens.error(index, f"{what} cannot stand before {where}", help)
                has_refused = True
            if what or command.kind in kind.BRACKETS:
                self._sequencer.score.skipped.add(index)

    def _play_part(self, named: NamedPart, passage: Passage) -> None:
        key = " ".join(named.name.casefold().split())
        if key not in self._parts:
            self._parts[key] = self._new_part(named, passage.tokens.start)
        part = self._parts[key]
        for tick, heading in self._headings[part.headings_played :]:
            self._spend(heading.block.steps + _HEADING_COST, passage.tokens.start)
            part.performer.begin_section(tick)
            self._sequencer.play_passage(heading, part.performer, only=_is_a_setting)
        part.headings_played = len(self._headings)
        self._sequencer.play_passage(passage, part.performer)
        self._longest = max(self._longest, part.performer.tick)
        self._used.update((part.port, channel) for channel in part.performer.users)
        self._held[part] = part.port, part.performer.channel

    def _new_part(self, named: NamedPart, token: int) -> _Part:
        if len(self._parts) + 2 >= MAX_TRACKS:
            self._sequencer.report.fail(too_many_tracks(), self._tokens.place(token))
        port, channel = (0, ir.DRUM_CHANNEL) if named.is_drums else self._free_outlet(token)
        performer = self._sequencer.new_performer()
        performer.set_channel(channel + 1)
        return _Part(performer, port)

    def _free_outlet(self, token: int) -> _Outlet:
        self._spend(len(self._held), token)
        taken = self._used.union(self._held.values())
        outlets = product(range(_PORTS), MELODIC_CHANNELS)
        free = next((outlet for outlet in outlets if outlet not in taken), None)
        if free is None:
            message = f"the song has more parts than {_PORTS} MIDI ports have channels"
            self._sequencer.report.fail(message, self._tokens.place(token))
        return free

    def _spend(self, work: int, token: int) -> None:
        self._work_left -= work
        if self._work_left < 0:
            what = "the parts, each with every heading, expand"
            message = too_much_expansion(what, self._sequencer.max_events)
            self._sequencer.report.fail(message, self._tokens.place(token))


def _is_a_setting(command: Command) -> bool:
    is_plain = command.kind in (kind.SETTING, kind.DEFAULT_LENGTH)
    return is_plain or command.action in _SETTING_DIRECTIVES
