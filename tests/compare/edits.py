"""Makes one known edit to a song, and says what a true report of it may hold.

It works on plain notes and shares no code with the comparison.
"""

from collections import Counter
from typing import NamedTuple

import midic
from midic.compare.findings import findings
from midic.ir.timing import TimeMap

KINDS = "delete", "insert", "repeat", "transpose", "louden"


class Edit(NamedTuple):
    kind: str
    start: int
    stop: int
    # The numbers of the tracks that are edited.
    tracks: frozenset[int]


def random_edit(song, chance, kind):
    bars = TimeMap(song)
    notes = song.notes()
    # The bars begin where something sounds, so that the edit is heard.
    chosen = chance.choice([note for note in notes if kind != "transpose" or note.channel != 9])
    first = bars.position(chosen.start)[0]
    start, stop = (bars.bar_start(bar) for bar in (first, first + chance.choice([1, 1, 2, 4, 8])))
    tracks = chance.choice([[chosen.track], range(len(song.tracks))])
    return Edit(kind, start, stop, frozenset(tracks))


def _edited_notes(notes, edit):
    kind, start, stop, _ = edit
    for note in notes:
        is_inside = start <= note.start < stop
        later = note._replace(start=note.start + stop - start)
        if kind == "transpose":
            yield note._replace(pitch=note.pitch + 2 * (is_inside and note.channel != 9))
        elif kind == "louden":
            yield note._replace(velocity=min(note.velocity + 9 * is_inside, 127))
        elif note.start < start:
            yield note
        elif kind == "delete":
            if not is_inside:
                yield note._replace(start=note.start - stop + start)
        else:
            yield later
            if is_inside:
                yield note if kind == "repeat" else note._replace(pitch=(note.pitch * 5) % 37 + 40)


def both_versions(song, edit):
    """The song's notes and metres, before and after. No note sounds past a bar line."""
    bars = TimeMap(song)
    tracks = [[] for _ in song.tracks]
    for note in song.notes():
        longest = bars.bar_around(note.start).stop - note.start
        tracks[note.track].append(note._replace(length=max(min(note.length, longest), 1)))
    edited = [
        list(_edited_notes(notes, edit)) if number in edit.tracks else notes
        for number, notes in enumerate(tracks)
    ]
    metres = [e for track in song.tracks for e in track.events if e[:3] == (0, 0xFF, 0x58)]
    return _song_of(tracks, metres, song.ppq), _song_of(edited, metres, song.ppq)


def _song_of(tracks, metres, ppq):
    def events(notes):
        for start, length, channel, pitch, velocity, _ in notes:
            yield start, 0x90 + channel, pitch, velocity
            yield start + length, 0x80 + channel, pitch, 0

    built = [midic.Track(sorted(events(notes))) for notes in tracks]
    built[0].events[:0] = metres
    return midic.Song(ppq, 1, built)


def faults_in_the_report(old, new, edit):
    """What the report says that is not the edit."""
    differences = midic.diff(old, new)
    kinds = Counter(each.kind for each in differences)
    surplus = len(new.notes()) - len(old.notes())
    lines = [finding.text for finding in findings(differences)[0]]
    parts = {(note.track, note.channel) for note in old.notes() if note.track in edit.tracks}
    faults = []
    if edit.kind in ("transpose", "louden"):
        wanted = {"transpose": "pitch", "louden": "velocity"}[edit.kind]
        faults += [str(each) for each in differences if each.aspects != [wanted]]
        faults += [str(each) for each in differences if not edit.start <= each.new_tick < edit.stop]
    else:
        wanted = Counter(removed=-surplus, added=surplus, moved=min(kinds["moved"], 1))
        if kinds != +wanted:
            faults.append(f"{dict(kinds)}, and not {dict(+wanted)}")
        distance = (edit.stop - edit.start) * (-1 if edit.kind == "delete" else 1)
        moves = [each.items for each in differences if each.kind == "moved"]
        faults += [f"a move from {a} to {b}" for a, b in moves if b.tick - a.tick != distance]
        faults += _misplaced(differences, new if surplus > 0 else old, abs(distance))
    # A part takes one line, or two if it has too few notes there for a run.
    if len(lines) > 2 * len(parts) + 1:
        faults.append(f"{len(lines)} lines for {len(parts)} parts")
    return faults


def _misplaced(differences, song, length):
    """What has come or gone must lie together, at its bars in the song that has it."""
    bars = TimeMap(song)
    places = {(bars.label(note.start), note.channel, note.pitch) for note in song.notes()}
    notes = [each for each in differences if each.kind in ("added", "removed")]
    ticks = [each.item.tick for each in notes]
    faults = [str(n) for n in notes if (n.position, n.channel, n.item.pitch) not in places]
    if ticks and max(ticks) - min(ticks) >= length:
        faults.append("the notes are scattered")
    return faults
