"""Scores in few words. A division is a tick, and a quarter note is 480."""

import re

import midic
from tests.helpers import notes, with_warnings

DIVISIONS = "<attributes><divisions>480</divisions></attributes>"
REPEAT_START = '<barline location="left"><repeat direction="forward"/></barline>'


def note(name, ticks=480, more="", attributes=""):
    """Such as `C4`, `F#4`, `Bb3` or `r`. A leading `+` joins it to a chord."""
    chord, step, sign, octave = re.fullmatch(r"(\+?)([A-Gr])([#b]?)(-?\d*)", name).groups()
    alter = {"": "", "#": "<alter>1</alter>", "b": "<alter>-1</alter>"}[sign]
    pitch = f"<pitch><step>{step}</step>{alter}<octave>{octave or 4}</octave></pitch>"
    duration = "" if ticks is None else f"<duration>{ticks}</duration>"
    sound = "<rest/>" if step == "r" else pitch
    return f"<note {attributes}>{'<chord/>' * len(chord)}{sound}{duration}{more}</note>"


def marked(name, notations, ticks=480, more=""):
    return note(name, ticks, f"{more}<notations>{notations}</notations>")


def drum(instrument="", shown="C5"):
    place = f"<display-step>{shown[0]}</display-step><display-octave>{shown[1]}</display-octave>"
    return (
        f"<note><unpitched>{place}</unpitched><duration>480</duration>"
        f'<instrument id="{instrument}"/></note>'
    )


def back(ticks):
    return f"<backup><duration>{ticks}</duration></backup>"


def direction(sign, more=""):
    return f"<direction><direction-type>{sign}</direction-type>{more}</direction>"


def words(text, sound=""):
    return direction(f"<words>{text}</words>", sound and f"<sound {sound}/>")


def attributes(text):
    return f"<attributes>{text}</attributes>"


def metre(beats, beat):
    return attributes(f"<time><beats>{beats}</beats><beat-type>{beat}</beat-type></time>")


def repeat_end(more=""):
    return f'<barline><repeat direction="backward" {more}/></barline>'


def score(*parts, listed=(), head=""):
    """A part is a list of measures, or one measure. `listed` is what each `score-part` holds."""
    entries = [*listed, *[""] * len(parts)][: len(parts)]
    listing = "".join(f'<score-part id="P{n}">{e}</score-part>' for n, e in enumerate(entries, 1))
    bodies = "".join(
        f'\n<part id="P{number}">'
        + "".join(
            f'\n<measure number="{n}">{DIVISIONS * (n == 1)}{measure}</measure>'
            for n, measure in enumerate([part] if isinstance(part, str) else part, 1)
        )
        + "</part>"
        for number, part in enumerate(parts, 1)
    )
    return f"<score-partwise>{head}<part-list>{listing}</part-list>{bodies}</score-partwise>"


def song(*parts, listed=(), head="", **options):
    return midic.loads(score(*parts, listed=listed, head=head), "musicxml", **options)


def played(*measures, **options):
    return notes(song(measures, **options))


def warned(*parts, listed=()):
    return with_warnings(midic.loads, score(*parts, listed=listed), "musicxml")


def metas(song, meta_type):
    events = (event for track in song.tracks for event in track.events)
    return [
        (tick, data) for tick, status, kind, data in events if (status, kind) == (255, meta_type)
    ]


def messages(song, kind):
    events = (event for track in song.tracks for event in track.events)
    return [(tick, a, b) for tick, status, a, b in events if status & 0xF0 == kind]


def grace(name, how="", type="eighth"):
    return note(name, None, f"<grace {how}/><type>{type}</type>")


def ornamented(text, ticks=480, more=""):
    return marked("E", f"<ornaments>{text}</ornaments>", ticks, more)


def lyric(verse, text, more=""):
    return f'<lyric number="{verse}" {more}>{text}</lyric>'


def harmony(root, kind, more=""):
    return f"<harmony><root><root-step>{root}</root-step></root><kind>{kind}</kind>{more}</harmony>"


def mark(name, more=""):
    return direction(f"<dynamics><{name}/></dynamics>", more)


def pedal(kind, more=""):
    return direction(f'<pedal type="{kind}"/>', more)


def instrument(settings="", sound="", name="a"):
    return (
        f'<score-instrument id="{name}"><instrument-sound>{sound}</instrument-sound>'
        f'</score-instrument><midi-instrument id="{name}">{settings}</midi-instrument>'
    )


def forward(ticks):
    return f"<forward><duration>{ticks}</duration></forward>"
