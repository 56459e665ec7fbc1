"""Generated music for the benchmark: seeded, varied, and written out in full."""

import random
from xml.etree import ElementTree

import midic

LENGTHS = ["", "", "", "4", "8", "8", "16", "16", "8.", "4.", "2", "12"]


def mml_song(notes, tracks=8, seed=1):
    """Notes of many pitches and lengths, with rests, chords, and octave and velocity changes."""
    chance = random.Random(seed)
    parts = []
    for track in range(tracks):
        words, octave, left = [f"@ch{track + 1} @pc{track * 8 + 1} o3 l8"], 3, notes // tracks
        while left:
            roll = chance.random()
            if roll < 0.15:
                step = chance.choice([s for s in (-1, 1) if 1 <= octave + s <= 6])
                octave += step
                words.append("<" if step > 0 else ">")
            elif roll < 0.25:
                words.append(f"@v{chance.randint(40, 127)}")
            elif roll < 0.30:
                words.append("r" + chance.choice(LENGTHS))
            if roll > 0.97 and left >= 3:
                words.append("[" + "".join(chance.sample("cdefgab", 3)) + "]")
                left -= 3
            else:
                accidental = chance.choice(["", "", "", "+", "-"])
                words.append(chance.choice("cdefgab") + accidental + chance.choice(LENGTHS))
                left -= 1
        parts.append("\n".join(" ".join(words[at : at + 16]) for at in range(0, len(words), 16)))
    return "t120\n" + ";\n".join(parts)


def midilc_loop(notes):
    return f"""
    Void main() {{
      Sequence s;
      Number i;
      for (i = 0; i < {notes}; i = i + 1) {{
        Note note = C3s .+ i * 7 % 36;
        s = s + note;
      }}
      play(s);
    }}
    """


TRANSPOSE_RULES = """
event.type == NOTE_ON { emit NOTE_ON(event.channel, event.pitch + 2, event.velocity); next; }
event.type == NOTE_OFF { emit NOTE_OFF(event.channel, event.pitch + 2, event.velocity); next; }
"""
TRANSPOSE_METHOD = """
class Shift { by; def Shift(n) { by = n; } def Of(pitch) { result = pitch + by; } }
BEGIN SEQUENCE { up = Shift(2); }
""" + TRANSPOSE_RULES.replace("event.pitch + 2", "up.Of(event.pitch)")


def controller_song(events, tracks=8):
    """Controllers and bends on shared channels, a third of which repeat the value in force."""
    chance = random.Random(1)

    def event(tick):
        status = chance.choice([0xB0, 0xB0, 0xE0]) + chance.randrange(4)
        return (
            tick * 10,
            status,
            chance.choice([1, 7, 11]) if status < 0xE0 else 0,
            chance.randrange(3),
        )

    parts = [midic.Track(list(map(event, range(events // tracks)))) for _ in range(tracks)]
    return midic.Song(480, 1, parts)


def with_pedal(song):
    """Down for the first three beats of every bar, in each track that has notes."""
    for track in song.tracks[1:]:
        status = 0xB0 | track.events[-1][1] & 15
        for bar in range(0, track.end - 1920, 1920):
            track.events += [(bar + 5, status, 64, 127), (bar + 1440, status, 64, 0)]
        track.events.sort(key=lambda event: event[0])
    return song


def game_score(notes, players=4, seed=1):
    """Three parts for each player, with ties, rests, and changes of octave, length and volume."""
    chance = random.Random(seed)

    def note():
        before = chance.choices(["", ">", "<", "l8", "l16", "v12", "r"], [20, 2, 2, 1, 1, 1, 1])[0]
        name = chance.choice("cdefgab") + chance.choice(["", "", "", "+"])
        return before + name + chance.choice(LENGTHS) + f"&{name}" * (chance.random() < 0.05)

    def part():
        return "".join(note() for _ in range(-(-notes // players // 3)))

    return "\n".join(f"MML@{part()},{part()},{part()};" for _ in range(players))


def jig_book(tunes, seed=1):
    """Each has two repeated parts of eight bars, the second with endings, and chord symbols."""
    chance = random.Random(seed)

    def half():
        a, b, c = chance.choices("DEFGABcdefg", k=3)
        return chance.choice([f"{a}{b}{c}"] * 4 + [f"{a}2{b}", f"{a}3"])

    def bars(count):
        chords = ["G", "D7", "Em", "C", "Am"]
        return "|".join(f'"{chance.choice(chords)}"{half()} {half()}' for _ in range(count))

    return "".join(
        f"X:{number}\nT:Jig {number}\nM:6/8\nK:G\n|:{bars(4)}|\n{bars(4)}:|\n"
        f"|:{bars(4)}|\n{bars(3)}|1{bars(1)}:|2{bars(1)}|]\n\n"
        for number in range(1, tunes + 1)
    )


def big_score(megabytes, parts=4, seed=1):
    """Indented, and with stems, beams and positions, as notation programs write it."""
    chance = random.Random(seed)

    def note(name, duration, is_chord=False):
        marks = ['<slur type="start"/>', "<articulations><staccato/></articulations>"]
        notations = f"<notations>{chance.choice(marks)}</notations>" * (chance.random() < 0.3)
        return (
            f'<note default-x="{chance.uniform(9, 300):.2f}" default-y="-25.00">'
            f"{'<chord/>' * is_chord}<pitch><step>{chance.choice('ABCDEFG')}</step>"
            f"<octave>{chance.randint(3, 5)}</octave></pitch><duration>{duration}</duration>"
            f"<voice>1</voice><type>{name}</type><stem>up</stem>"
            f'<beam number="1">continue</beam>{notations}</note>'
        )

    def beat():
        name, duration = chance.choice([("quarter", 4), ("eighth", 2), ("16th", 1)])
        notes = "".join(note(name, duration) for _ in range(4 // duration))
        return notes + note(name, duration, True) * (chance.random() < 0.3)

    def measure(number):
        start = "<attributes><divisions>4</divisions></attributes>" * (number == 1)
        level = "<direction><direction-type><dynamics><mp/></dynamics></direction-type></direction>"
        beats = "".join(beat() for _ in range(4))
        return f'<measure number="{number}">{start}{level * (number % 4 == 0)}{beats}</measure>'

    numbers = range(1, int(megabytes * 270 / parts) + 1)
    listed = "".join(f'<score-part id="P{part}"/>' for part in range(parts))
    body = "".join(f'<part id="P{n}">{"".join(map(measure, numbers))}</part>' for n in range(parts))
    root = ElementTree.XML(
        f"<score-partwise><part-list>{listed}</part-list>{body}</score-partwise>"
    )
    ElementTree.indent(root)
    return ElementTree.tostring(root)
