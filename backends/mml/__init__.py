"""Song to MML that compiles to exactly the same music, and reads as a person would write it.

selection   what MML can hold of the song, and a count of the rest
voices      deals overlapping notes out to voices, each of which becomes a `;` part
lengths     spells ticks as note lengths, and finds the `q` that gives a note its gate
rhythm      a voice as words: notes, rests and commands
layout      words as lines, with default lengths, octaves and velocities
"""

from midic.backends.mml.layout import Layout
from midic.backends.mml.lengths import Lengths
from midic.backends.mml.rhythm import Rhythm
from midic.backends.mml.selection import Command, Selection
from midic.backends.mml.voices import Chord, split_commands, split_voices
from midic.context import Context
from midic.kinds import warn_of_losses
from midic.limits import MAX_TRACKS, too_many_tracks
from midic.song import Song
from midic.timing import TimeMap


def write(song: Song, context: Context) -> bytes:
    selection = Selection(song, context)
    time = TimeMap(selection.song)
    rhythm = Rhythm(Lengths(selection.song.ppq), time)
    layout = Layout(time, selection.uses_flats)
    parts = [layout.part(rhythm.words([], selection.conductor, 0))] if selection.conductor else []
    for player in selection.players:
        first, *others = split_voices(player.notes) or [[]]
        inline, between = split_commands(player.commands, first)
        # Commands go before the notes of their tick, so those that need a part have the first.
        voices: list[tuple[list[Chord], list[Command], int]] = [([], between, 0)] if between else []
        voices += [(first, inline, player.end), *((voice, [], 0) for voice in others)]
        for index, voice in enumerate(voices):
            name = [f"#track {player.name}"] if player.name and index == bool(between) else []
            parts.append(name + layout.part(rhythm.words(*voice), player.channel))
        if len(parts) >= MAX_TRACKS:
            context.report.fail(too_many_tracks())
    warn_of_losses(selection.lost, "MML", context.report)
    head = "".join(f"{line}\n" for line in selection.directives)
    return "\n".join(filter(None, [head, *("\n".join([*part, ";\n"]) for part in parts)])).encode()
