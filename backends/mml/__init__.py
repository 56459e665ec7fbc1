"""Song to MML that compiles to what is heard the same, and reads as a person would write it.

selection   what MML can hold of the song, and a count of the rest
commands    the text of each channel message
layers      cuts a track where the order within a tick needs more than one part
voices      deals overlapping notes out to voices, each of which becomes a `;` part
lengths     spells ticks as note lengths, and finds the `q` that gives a note its gate
rhythm      a voice as words: notes, rests and commands
layout      words as lines, with default lengths, octaves and velocities
"""

from collections.abc import Iterator
from typing import NamedTuple

from midic.backends.mml.commands import Command
from midic.backends.mml.layout import Layout
from midic.backends.mml.rhythm import Rhythm
from midic.backends.mml.selection import Selection
from midic.backends.mml.voices import Chord, split_commands, split_voices
from midic.context import Context
from midic.diagnostics.limits import MAX_TRACKS, too_long_for_mml, too_many_tracks
from midic.intake.stamp import stamped
from midic.ir import MAX_DELTA
from midic.ir.event_kinds import warn_of_losses
from midic.ir.song import Song
from midic.ir.timing import TimeMap


class _Part(NamedTuple):
    chords: list[Chord]
    commands: list[Command]
    end: int = 0
    channel: int | None = None
    name: str | None = None
    port: int = 0
    syllables: dict[int, str] | None = None


def write(song: Song, context: Context) -> bytes:
    selection = Selection(song, context)
    parts = list(_parts(selection))
    if len(parts) >= MAX_TRACKS:
        context.report.fail(too_many_tracks())
    # Each part needs one more length for every MAX_DELTA ticks, however few its events.
    if len(parts) * (selection.song.end // MAX_DELTA) > context.options.max_events:
        context.report.fail(too_long_for_mml(context.options.max_events))
    time = TimeMap(selection.song)
    rhythm = Rhythm(selection.lengths, time)
    layout = Layout(time, selection.uses_flats)
    texts = ["".join(f"{line}\n" for line in selection.directives)]
    if selection.exact_end and selection.players:
        parts[-1] = parts[-1]._replace(end=selection.exact_end)
    for part in parts:
        words = rhythm.words(part.chords, part.commands, part.end, selection.exact_end)
        heading = [f"#track {part.name}"] * bool(part.name) + [f"#port {part.port}"] * bool(
            part.port
        )
        lines = layout.part(words, part.channel, part.syllables)
        texts.append("\n".join([*heading, *lines, ";\n"]))
    warn_of_losses(selection.lost, "MML", context.report)
    return stamped("\n".join([*filter(None, texts), ""]).encode())


def _parts(selection: Selection) -> Iterator[_Part]:
    if selection.conductor:
        yield _Part([], selection.conductor)
    for player in selection.players:
        first, *others = split_voices(player.notes) or [[]]
        inline, between = split_commands(player.commands, first, player.leading)
        part = _Part([], [], channel=player.channel, port=player.port)
        # Commands go before the notes of their tick, so those that need a part have the first.
        if between:
            yield part._replace(commands=between)
        unsung = dict(player.syllables)
        yield part._replace(
            chords=first,
            commands=inline,
            end=player.end,
            name=player.name,
            syllables=_taken(unsung, first),
        )
        yield from (
            part._replace(chords=voice, syllables=_taken(unsung, voice)) for voice in others
        )


def _taken(unsung: dict[int, str], voice: list[Chord]) -> dict[int, str]:
    return {start: unsung.pop(start) for start, _, _ in voice if start in unsung} if unsung else {}
