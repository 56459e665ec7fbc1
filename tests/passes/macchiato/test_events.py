import pytest

from midic import Song, Track
from tests.helpers import others, quietly
from tests.passes.macchiato.helpers import begin, error, filtered, printed, shown

# A constructor's call, the event that it makes, and that event's fields.
EVENTS = [
    ("NOTE_ON(1, 60, 9)", (0x91, 60, 9), "channel=1 pitch=60 velocity=9"),
    ("NOTE_OFF(15, 0, 127)", (0x8F, 0, 127), "channel=15 pitch=0 velocity=127"),
    ("POLY_PRESSURE(0, 60, 5)", (0xA0, 60, 5), "pitch=60 pressure=5"),
    ("CHANNEL_PRESSURE(2, 5)", (0xD2, 5, 0), "channel=2 pressure=5"),
    ("CONTROL_CHANGE(0, FINE_PAN, 3)", (0xB0, 42, 3), "mpc=42 value=3"),
    ("CONTROL_CHANGE(0, SOFT_PEDAL, true)", (0xB0, 67, 127), "value=true amount=127"),
    ("CONTROL_CHANGE(0, 64, 63)", (0xB0, 64, 63), "value=false"),
    ("PROGRAM_CHANGE(0, 7)", (0xC0, 7, 0), "patch=7"),
    ("PITCH_BEND(0, -8191)", (0xE0, 1, 0), "value=-8191"),
    ("SEQUENCE_NUMBER(5)", (0xFF, 0, b"\0\5"), "sequence=5"),
    ('TEXT("é")', (0xFF, 1, "é".encode()), "text=é"),
    ('COPYRIGHT("a")', (0xFF, 2, b"a"), "text=a"),
    ('TRACK_NAME("a")', (0xFF, 3, b"a"), "text=a"),
    ('INSTRUMENT_NAME("a")', (0xFF, 4, b"a"), "text=a"),
    ('LYRICS("a")', (0xFF, 5, b"a"), "text=a"),
    ('MARKER_TEXT("a")', (0xFF, 6, b"a"), "text=a"),
    ('CUE_POINT("a")', (0xFF, 7, b"a"), "text=a"),
    ("CHANNEL_PREFIX(3)", (0xFF, 0x20, b"\3"), "channel=3"),
    ("TEMPO(90)", (0xFF, 0x51, (666666).to_bytes(3)), "bpm=90"),
    (
        "TIME_SIGNATURE(6, 8, 36, 4)",
        (0xFF, 0x58, b"\6\3\x24\4"),
        "numerator=6 denominator=8 metronome=36 ticks=4",
    ),
    ("KEY_SIGNATURE(-3, 1)", (0xFF, 0x59, b"\xfd\1"), "keysig=-3 mode=1"),
]


@pytest.mark.parametrize(("call", "message", "fields"), EVENTS)
def test_constructor_and_fields(call, message, fields):
    song = quietly(filtered, f"BEGIN SEQUENCE {{ emit {call} at 7; }}", "")
    assert song.tracks[0].events == [(7, *message)]
    names = [field.split("=")[0] for field in fields.split()]
    body = "".join(f'print("{name}=" + toString(event.{name}));' for name in names)
    for condition in (f"event.type == {call.split('(')[0]}", f"event.{names[0]} exists"):
        assert printed(f"{condition} {{ {body} }}", song) == fields.split()
    assert (
        printed(f"def f() {{ {body} }} event.type != END_OF_TRACK {{ f(); }}", song)
        == fields.split()
    )


def test_poly_pressure_with_two_arguments_takes_the_events_pitch():
    assert others(filtered("event.type == NOTE_ON { emit POLY_PRESSURE(0, 9); }")) == [
        (0, 0xA0, 48, 9)
    ]


def test_a_stored_event_keeps_its_fields():
    rules = (
        "event.type == NOTE_ON { last = event; } END SEQUENCE { print(last.pitch + last.tick); }"
    )
    assert printed(rules, "cd") == ["530"]


def test_controller_names_are_numbers():
    names = (
        "[BANK, PAN, FINE_GENERAL_PURPOSE_4, FINE_PARAMETER_VALUE, EFFECT_5_DEPTH, ALL_NOTES_OFF]"
    )
    assert shown(names) == "[0, 10, 51, 38, 95, 123]"


def test_an_odd_payload_only_lacks_fields():
    song = Song(96, 1, [Track([(0, 0xFF, 0x51, bytes(3)), (0, 0xFF, 0x58, b"\3")])])
    assert (
        printed("event.bpm > 0 or true { print(1); } event.denominator > 0 { print(2); }", song)
        == []
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("NOTE_ON(16, 1, 1)", "channel 16 is out of range (0 to 15)"),
        ("NOTE_ON(0, 128, 1)", "pitch 128"),
        ("NOTE_ON(0, 1, true)", "expected a number"),
        ("TEMPO(0)", "bpm 0"),
        ("TEXT(1)", "expected a string"),
        ("CONTROL_CHANGE(0, PAN, true)", "expected a number"),
        ("TIME_SIGNATURE(3, 3, 24, 8)", "power of two"),
        ("KEY_SIGNATURE(8, 0)", "(-7 to 7)"),
        ("PITCH_BEND(0, 8192)", "(-8192 to 8191)"),
        ("NOTE_ON(0, 1)", "takes 3 arguments, not 2"),
        ("5", "expected an event"),
        ("event at -1", "tick -1"),
    ],
)
def test_what_cannot_be_emitted(call, words):
    found = error(f"true {{\nemit {call}; }}")
    assert (found.line, words in found.message) == (2, True), found


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("NOTE_ON(0, 0, 0)", (0x90, 0, 0)),
        ("NOTE_ON(15, 127, 127)", (0x9F, 127, 127)),
        ("POLY_PRESSURE(0, 0, 0)", (0xA0, 0, 0)),
        ("POLY_PRESSURE(15, 127, 127)", (0xAF, 127, 127)),
        ("CONTROL_CHANGE(15, DAMPER_PEDAL, false)", (0xBF, 64, 0)),
        ("PITCH_BEND(15, 8191)", (0xEF, 127, 127)),
        ("SEQUENCE_NUMBER(0)", (0xFF, 0, b"\0\0")),
        ("SEQUENCE_NUMBER(65535)", (0xFF, 0, b"\xff\xff")),
        ("CHANNEL_PREFIX(0)", (0xFF, 0x20, b"\0")),
        ("TEMPO(4)", (0xFF, 0x51, (15_000_000).to_bytes(3))),
        ("TIME_SIGNATURE(1, 1, 0, 0)", (0xFF, 0x58, b"\1\0\0\0")),
        ("TIME_SIGNATURE(255, 2 ^ 255, 255, 255)", (0xFF, 0x58, b"\xff" * 4)),
        ("KEY_SIGNATURE(7, 0)", (0xFF, 0x59, b"\7\0")),
    ],
)
def test_the_ends_of_each_range_can_be_made(call, message):
    assert quietly(filtered, begin(f"emit {call} at 0"), "").tracks[0].events == [(0, *message)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("NOTE_ON(0, 60, 128)", "velocity 128 is out of range (0 to 127)"),
        ("POLY_PRESSURE(0, 60, 128)", "pressure 128 is out of range (0 to 127)"),
        ("POLY_PRESSURE(true, 60, 1)", "expected a number, found a boolean"),
        ("CONTROL_CHANGE(16, 1, 1)", "channel 16 is out of range (0 to 15)"),
        ("PITCH_BEND(16, 0)", "channel 16 is out of range (0 to 15)"),
        ("CHANNEL_PREFIX(16)", "channel 16 is out of range (0 to 15)"),
        ("SEQUENCE_NUMBER(65536)", "sequence 65536 is out of range (0 to 65535)"),
        ("TIME_SIGNATURE(256, 4, 24, 8)", "numerator 256 is out of range (1 to 255)"),
        ("TIME_SIGNATURE(4, 2 ^ 256, 24, 8)", f"the denominator {2**256} is not a power of two"),
        ("TIME_SIGNATURE(4, 4, 256, 8)", "metronome 256 is out of range (0 to 255)"),
        ("TIME_SIGNATURE(4, 4, 24, 256)", "ticks 256 is out of range (0 to 255)"),
        ("KEY_SIGNATURE(0, 2)", "mode 2 is out of range (0 to 1)"),
        ("event at -1", f"tick -1 is out of range (0 to {10**18})"),
        ("NOTE_ON(event.pitch, event.pitch, 1)", "channel 48 is out of range (0 to 15)"),
        ("NOTE_ON(event.channel, event.pitch + 80, 1)", "pitch 128 is out of range (0 to 127)"),
    ],
)
def test_a_value_past_its_range_is_named_with_the_range(call, message):
    assert error(f"event.type == NOTE_ON {{ emit {call} }}").message == message


def test_a_channel_prefix_may_hold_a_channel_that_no_note_can():
    song = Song(96, 1, [Track([(0, 0xFF, 0x20, b"\x10")])])
    found = error("event.type == CHANNEL_PREFIX { emit NOTE_ON(event.channel, 1, 1) }", song)
    assert found.message == "channel 16 is out of range (0 to 15)"


def test_the_arguments_of_a_note_are_evaluated_once():
    rules = "def up() { n = n + 1 result = n }" + begin("n = 0 emit NOTE_ON(up(), up(), up())")
    assert quietly(filtered, rules, "").tracks[0].events == [(0, 0x91, 2, 3)]


def test_a_switch_is_on_from_64():
    assert shown("[CONTROL_CHANGE(0, 64, 63).value, CONTROL_CHANGE(0, 64, 64).value]") == (
        "[false, true]"
    )


def test_events_are_equal_whatever_their_ticks():
    rules = """event.type == NOTE_ON {
        print([event == NOTE_ON(0, 48, 100), event == NOTE_ON(1, 48, 100), event == first]) }"""
    assert printed(begin("first = NOTE_ON(0, 48, 100)") + rules, "r c") == ["[true, false, true]"]


@pytest.mark.parametrize(
    "condition",
    [
        "event.type != NOTE_ON",
        "event.type == NOTE_ON or event.type == PROGRAM_CHANGE",
        "event.type == NOTE_ON or true",
        "event.type == NOTE_ON == false",
        "PROGRAM_CHANGE == event.type",
    ],
)
def test_a_condition_that_lets_other_events_in_gives_them_no_pitch(condition):
    found = error(f"{condition} {{ x = event.pitch }}", Song(96, 1, [Track([(0, 0xC0, 5, 0)])]))
    assert found.message == "a PROGRAM_CHANGE event has no field 'pitch'"


def test_a_type_can_be_compared_with_a_variable_and_in_a_function():
    rules = """def is_on() { result = event.type == NOTE_ON }
        BEGIN SEQUENCE { wanted = NOTE_OFF }
        event.pitch exists { print([is_on(), event.type == wanted, wanted == NOTE_OFF]) }"""
    assert printed(rules) == ["[true, false, true]", "[false, true, true]"]


def test_a_rulesets_own_function_may_be_named_as_a_constructor():
    found = error("def NOTE_ON() { result = 5 } event.type == NOTE_OFF { emit NOTE_ON() }")
    assert found.message == "expected an event, found a number"
