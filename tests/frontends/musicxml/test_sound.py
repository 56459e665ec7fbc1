import pytest

from tests.frontends.musicxml.helpers import (
    REPEAT_START,
    attributes,
    direction,
    drum,
    instrument,
    mark,
    marked,
    messages,
    metas,
    note,
    pedal,
    repeat_end,
    song,
    warned,
)
from tests.helpers import velocities

C = note("C")
ACCENTED = marked("C", "<articulations><accent/></articulations>")


def wedge(kind, number=1):
    return direction(f'<wedge type="{kind}" number="{number}"/>')


def on_channel(number):
    return instrument(f"<midi-channel>{number}</midi-channel>")


UP, DOWN, STOP = wedge("crescendo"), wedge("diminuendo"), wedge("stop")


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (mark("pppppp") + C + mark("fffff") + ACCENTED, [1, 127]),
        (mark("p", '<sound dynamics="45"/>') + ACCENTED + C, [61, 41]),
        (mark("sfz", '<sound dynamics="124"/>') + ACCENTED + C, [100, 80]),
        (mark("sfpp") + ACCENTED + C, [96, 33]),
        (marked("C", "<dynamics><mp/></dynamics>") + C, [64, 64]),
        (note("C", attributes='dynamics="0"') + note("C", attributes='dynamics="200"'), [127]),
        (UP + C * 2 + STOP + C + mark("ff") + C, [80, 96, 112, 112]),
        (UP + C * 2 + STOP + C * 2 + mark("ff") + C, [80, 88, 96, 96, 112]),
        (UP + C * 2 + STOP + mark("p") + C, [80, 88, 49]),
        (DOWN + C * 2 + mark("p") + C * 2 + STOP, [80, 64, 49, 49]),
        (UP + C * 2, [80, 80]),
        (UP + STOP + C * 2 + STOP + C, [80, 80, 80]),
        (mark("p") + UP + C * 2 + STOP + C, [49, 57, 65]),
        (mark("pppp") + DOWN + C * 2 + STOP + C, [10, 5, 1]),
        (mark("fff") + UP + C * 2 + STOP + C, [126, 126, 127]),
        (UP + C * 2 + STOP + mark("mf") + C, [80, 88, 80]),
        (UP + C * 2 + STOP + '<sound dynamics="90"/>' + C, [80, 80, 81]),
        ('<sound dynamics="0.1"/>' + C, [1]),
        (UP + C + wedge("diminuendo", 2) + C + STOP + C + wedge("stop", 2) + C, [80, 88, 96, 96]),
        (UP + C * 2 + DOWN + STOP + C * 2 + STOP + C, [80, 88, 96, 88, 80]),
    ],
)
def test_loudness(measure, expected):
    assert velocities(song(measure)) == expected


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (pedal("start") + C + pedal("start") + C, [(0, 64, 127), (960, 64, 0)]),
        (
            pedal("stop") + C + pedal("sostenuto") + C + pedal("stop") + C,
            [(480, 66, 127), (960, 66, 0)],
        ),
        ('<sound soft-pedal="50"/>' + C, [(0, 67, 64), (480, 67, 0)]),
        (
            '<sound soft-pedal="150"/>' + C + '<sound soft-pedal="-5"/>' + C,
            [(0, 67, 127), (480, 67, 0)],
        ),
        ('<sound soft-pedal="50"/><sound soft-pedal="yes"/>' + C, [(0, 67, 127), (480, 67, 0)]),
        (
            pedal("start", '<sound soft-pedal="yes"/>') + C,
            [(0, 64, 127), (0, 67, 127), (480, 64, 0), (480, 67, 0)],
        ),
        (
            C.join(
                [
                    pedal("sostenuto"),
                    pedal("stop"),
                    '<sound damper-pedal="yes"/>',
                    pedal("stop"),
                    "",
                ]
            ),
            [(0, 66, 127), (480, 66, 0), (960, 64, 127), (1440, 64, 0)],
        ),
        (
            [pedal("start") + C, REPEAT_START + C + pedal("stop") + repeat_end()],
            [(0, 64, 127), (960, 64, 0), (960, 64, 127), (1440, 64, 0)],
        ),
        (
            [pedal("start") + C, REPEAT_START + C + pedal("change") + C + repeat_end()],
            [
                (0, 64, 127),
                (960, 64, 0),
                (960, 64, 127),
                (1920, 64, 0),
                (1920, 64, 127),
                (2400, 64, 0),
            ],
        ),
        (
            pedal("start") + C + pedal("start") + pedal("stop") + C,
            [(0, 64, 127), (480, 64, 0), (480, 64, 127), (960, 64, 0)],
        ),
        (
            pedal("start") + C + pedal("change", '<sound damper-pedal="50"/>') + C,
            [(0, 64, 127), (480, 64, 0), (480, 64, 64), (960, 64, 0)],
        ),
        (
            pedal("start") + C + pedal("stop") + repeat_end(),
            [(0, 64, 127), (480, 64, 0), (480, 64, 127), (960, 64, 0)],
        ),
    ],
)
def test_pedals(measure, expected):
    assert messages(song(measure), 0xB0) == expected


def test_a_pedal_changes_after_the_offs_and_before_the_ons():
    events = song(pedal("start") + C + pedal("change") + C).tracks[1].events
    assert [status for tick, status, _, _ in events if tick == 480] == [0x80, 0xB0, 0xB0, 0x90]


@pytest.mark.parametrize(
    ("listing", "expected"),
    [
        (
            instrument("<pan>135</pan><volume>50</volume><midi-program>1</midi-program>"),
            [(0xC0, 0, 0), (0xB0, 7, 64), (0xB0, 10, 95)],
        ),
        (
            instrument("<midi-program>0</midi-program><volume>0</volume>", "strings.cello.piccolo"),
            [(0xC0, 42, 0)],
        ),
        (instrument("<pan>-90</pan>", "keyboard.pianola"), [(0xB0, 10, 0)]),
        (instrument("<midi-channel>10</midi-channel><midi-program>9</midi-program>"), []),
        (
            instrument("<midi-unpitched>36</midi-unpitched>", name="b")
            + instrument(sound="voice.alto"),
            [(0xC0, 52, 0)],
        ),
    ],
)
def test_a_part_is_set_up(listing, expected):
    events = song(C, listed=[listing]).tracks[1].events
    assert [event[1:] for event in events if event[1] >= 0xB0] == expected


def test_a_program_changes_just_before_the_first_note_that_it_is_for():
    change = '<midi-instrument id="a"><midi-program>43</midi-program></midi-instrument>'
    plucked = note("C", attributes='pizzicato="yes"')
    measure = plucked + f"<sound>{change}</sound>" + note("r") + C + plucked
    measure += note("C", 480, '<instrument id="b"/>')
    listing = instrument(sound="wind.flutes.flute") + instrument(sound="brass.tuba", name="b")
    programs = [each[:2] for each in messages(song(measure, listed=[listing]), 0xC0)]
    assert programs == [(0, 73), (960, 42), (1440, 45), (1920, 58)]


def test_drums_by_their_key_their_sound_or_their_line():
    kit = instrument("<midi-channel>1</midi-channel><midi-unpitched>61</midi-unpitched>")
    kit += instrument(sound="metal.cymbal.ride", name="b") + instrument(name="c")
    moved = attributes("<transpose><chromatic>3</chromatic></transpose>")
    drums, [warning] = warned(moved + drum("a") + drum("b") + drum("c", "G5"), listed=[kit])
    assert [(n.channel, n.pitch) for n in drums.notes()] == [(9, 60), (9, 51), (9, 42)]
    assert "this drum has no MIDI key" in warning


def test_parts_get_the_channels_they_ask_for_and_then_the_lowest():
    listed = ["", on_channel(1), on_channel(1), on_channel(10), on_channel(10)]
    band = song(*[C] * 5, listed=listed)
    assert ([n.channel for n in band.notes()], metas(band, 0x21)) == ([1, 0, 2, 9, 9], [])


def test_the_sixteenth_part_goes_to_the_next_port():
    band = song(*[C] * 17, listed=['<midi-device port="3"/>' + on_channel(5)])
    assert [n.channel for n in band.notes()] == [4, *range(9), *range(10, 16), 0]
    assert [track.events[0][2:] for track in band.tracks[1:]] == [
        (0x21, bytes([port])) for port in (2, *[0] * 15, 1)
    ]
