"""Warns of what is valid MML, but is almost never meant."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from midic import ir
from midic.diagnostics import Place
from midic.diagnostics.wording import plural, quote
from midic.frontends.mml import command as kind
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.performer import Performer
from midic.frontends.mml.sequencer import Sequencer
from midic.ir import Event
from midic.ir.instruments import INSTRUMENTS
from midic.ir.notes import note_rows
from midic.ir.song import Track
from midic.ir.source_map import SourceMap


def warn_of_slips(sequencer: Sequencer) -> None:
    """Call this once the song has been played."""
    _warn_of_shifted_drums(sequencer)
    _warn_of_shared_channels(sequencer)
    _warn_of_repeated_names(sequencer)
    _warn_of_climbing_repeats(sequencer)


def _place_of(sequencer: Sequencer, track: int, event: Event) -> Place:
    """A plain build tracks no places, so the song is played again."""
    source_map = SourceMap()
    events = sequencer.played_again(source_map).tracks[track].events
    origin = source_map.origin(events[events.index(event)])
    return origin.place() if origin else Place(sequencer.report.file)


def _warn_of_shifted_drums(sequencer: Sequencer) -> None:
    for track, event, shift in sequencer.performer.shifted_drums:
        sequencer.report.warn(
            f"ns{shift} is still on from an earlier part, so these are other drums than written",
            partial(_place_of, sequencer, track, event),
            "write ns0 before the drums, or give them by name, as in 'kick'",
            kind="shifted drums",
            code="shifted-drums",
        )


def _warn_of_shared_channels(sequencer: Sequencer) -> None:
    actions = sequencer.tokens.actions
    if (
        actions.isdisjoint((Performer.send, Performer.open_part))
        or not sequencer.may_share_a_channel()
    ):
        return
    commands = sequencer.tokens.commands.values()
    sent = {c.argument[0] for c in commands if c.action is Performer.send}
    programs = {a for status, a, _ in sent if status == ir.PROGRAM}
    programs |= {c.argument.program for c in commands if c.action is Performer.open_part} - {None}
    if len(programs) > 1 and (clash := next(_clashes(sequencer.played.tracks), None)):
        (_, first), (track, second) = sorted(clash)
        names = " and ".join(INSTRUMENTS[event[2]] for event in (first, second))
        sequencer.report.warn(
            f"two parts play {names} together on channel {(second[1] & ir.CHANNEL) + 1},"
            " which has one instrument at a time",
            partial(_place_of, sequencer, track, second),
            "give each part a channel of its own, with @ch or #part",
            code="shared-channel",
        )


def _clashes(tracks: list[Track]) -> Iterator[tuple[tuple[int, Event], tuple[int, Event]]]:
    """Two tracks that sound together on one channel, each with the program that it has set."""
    changes: defaultdict[tuple[bytes, int], dict[int, list[Event]]] = defaultdict(dict)
    for number, track in enumerate(tracks):
        port = next((e[3] for e in track.events[:2] if e[1:3] == (ir.META, ir.PORT)), b"\0")
        for event in [e for e in track.events if e[1] & ir.KIND == ir.PROGRAM]:
            changes[port, event[1] & ir.CHANNEL].setdefault(number, []).append(event)
    for (_, channel), by_track in changes.items():
        if len(by_track) < 2 or channel == ir.DRUM_CHANNEL:
            continue
        notes = (_notes_under(tracks[n], channel, own, n) for n, own in by_track.items())
        # By program: the note under it that sounds longest.
        sounding: dict[int, tuple[int, int, Event]] = {}
        for start, stop, number, change in sorted(note for own in notes for note in own):
            for until, other, their_change in sounding.values():
                if until > start and other != number and their_change[2] != change[2]:
                    yield (other, their_change), (number, change)
            own_note = stop, number, change
            sounding[change[2]] = max(sounding.get(change[2], own_note), own_note)


def _notes_under(
    track: Track, channel: int, changes: list[Event], number: int
) -> Iterator[tuple[int, int, int, Event]]:
    """Each note's start and stop, its track, and the latest of that track's program changes."""
    waiting, latest = changes[::-1], None
    for start, length, own_channel, _, _ in sorted(note_rows(track.events, track.end)):
        while waiting and waiting[-1][0] <= start:
            latest = waiting.pop()
        if latest and own_channel == channel:
            yield start, start + length, number, latest


def _warn_of_repeated_names(sequencer: Sequencer) -> None:
    tokens, seen = sequencer.tokens, set()
    index = tokens.kinds.find(kind.DIRECTIVE) if Performer.name_track in tokens.actions else -1
    while index >= 0:
        if (command := tokens[index]).action is Performer.name_track:
            if command.argument in seen:
                sequencer.report.warn(
                    f"{quote(command.argument)} already names a track, and this starts another",
                    partial(tokens.place, index),
                    "to go on with a part where it stopped, use #part in place of #track and ';'",
                    kind="repeated name",
                    code="duplicate-track-name",
                )
            seen.add(command.argument)
        index = tokens.kinds.find(kind.DIRECTIVE, index + 1)


def _warn_of_climbing_repeats(sequencer: Sequencer) -> None:
    tokens = sequencer.tokens
    for repeat in sequencer.repeats_that_change_octave:
        if found := _shift_left_on(tokens, repeat):
            index, octaves = found
            sign = tokens.texts[index]
            sequencer.report.warn(
                f"this {quote(sign)} lasts beyond its chord, so each round of the repeat is"
                f" {plural(octaves, 'octave')} away from the one before",
                partial(tokens.place, index),
                f"undo it inside the chord, as in [gb{sign}d{'>' if sign == '<' else '<'}]",
                kind=f"token {index}",
                code="climbing-repeat",
            )


def _shift_left_on(tokens: Tokens, repeat: range) -> tuple[int, int] | None:
    """A shift in a chord that nothing in the repeat undoes, and how far a round then moves."""
    total, in_chord, is_in_a_chord = 0, 0, False
    # By direction, 1 or -1: the latest shift; and what chords leave on, with the last to do so.
    latest: dict[int, int] = {}
    left_on: dict[int, tuple[int, int]] = {}
    for index in repeat:
        command = tokens[index]
        if command.action is Performer.set_octave:
            return None
        if command.action is Performer.shift_octave:
            total += command.argument
            in_chord += command.argument if is_in_a_chord else 0
            latest[command.argument] = index
        elif command.kind == kind.CHORD:
            is_in_a_chord, in_chord = True, 0
        elif command.kind == kind.CHORD_END:
            is_in_a_chord = False
            if in_chord:
                way = 1 if in_chord > 0 else -1
                left_on[way] = (left_on.get(way, (0, 0))[0] + in_chord, latest[way])
    net = sum(octaves for octaves, _ in left_on.values())
    if net * total <= 0:
        return None
    return left_on[1 if net > 0 else -1][1], abs(total)
