"""Thins notes out until no more sound at once than one score has parts."""

from itertools import groupby

from midic.backends.mabi.selection import Note


def thinned(notes: list[Note], parts: int) -> list[Note]:
    done: list[Note] = []
    sounding: list[Note] = []
    for start, together in groupby(notes, key=lambda note: note.start):
        # They come by length, so the longest of a pitch stays.
        by_pitch = {note.pitch: note for note in together}
        highest, *others = sorted(by_pitch, reverse=True)
        # The highest, the lowest, and then from the top down.
        kept = [highest, *others[-1:], *others[:-1]][:parts]
        old = [note for note in sounding if note.stop > start and note.pitch not in kept]
        top = max((note.pitch for note in old), default=0)
        # Of the old notes, the highest is spared longest, and then the newest.
        old.sort(key=lambda note: (note.pitch != top, -note.start, -note.pitch))
        old = old[: parts - len(kept)]
        done += (note._replace(stop=min(note.stop, start)) for note in sounding if note not in old)
        sounding = old + [by_pitch[pitch] for pitch in kept]
    return sorted(done + sounding)
