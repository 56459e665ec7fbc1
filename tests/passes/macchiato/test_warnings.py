import pytest

from midic.context import Context, Options
from midic.passes.macchiato import check_filter
from tests.helpers import told
from tests.passes.macchiato.helpers import filtered

SWITCH = "this never holds: event.value is a boolean here, and not a number"
SWITCH_HELP = "for controllers 64 to 68, test event.value itself, or compare event.amount"


def warnings_of(rules):
    warnings = []
    filtered(rules, on_warning=warnings.append)
    return list(map(told, warnings))


def checked(path, **options):
    context = Context(Options(**options))
    context.is_checking = True
    check_filter(str(path), context)
    return context.report.warnings


@pytest.mark.parametrize("rules", ["%s { }", "true { x = %s }", "def f() { if %s { } }"])
@pytest.mark.parametrize(
    ("test", "message", "help"),
    [
        (
            'event.type == "NOTE_ON"',
            "this never holds: event.type is an event type here, and not a string",
            "write it without quotes: NOTE_ON",
        ),
        (
            "PAN != event.type",
            "this always holds: event.type is an event type here, and not a number",
            None,
        ),
        (
            "event.tick = TEMPO",
            "this never holds: event.tick is a number here, and not an event type",
            None,
        ),
    ],
)
def test_comparing_a_field_with_another_type_warns(rules, test, message, help):
    assert warnings_of(rules % test) == [(test, message, help)]


@pytest.mark.parametrize(
    "rules",
    [
        "event.mpc == DAMPER_PEDAL { x = event.value == 127 }",
        "event.mpc == 64 or 68 == event.mpc { x = event.value == 127 }",
        "event.mpc == SOSTENUTO and event.value == 127 { }",
        "def f() { x = event.mpc == 64 and event.value == 127 }",
    ],
)
def test_comparing_the_value_of_a_switch_with_a_number_warns(rules):
    assert warnings_of(rules) == [("event.value == 127", SWITCH, SWITCH_HELP)]


@pytest.mark.parametrize(
    "rules",
    [
        "event.value == 127 { }",
        "event.mpc == 69 and event.value == 127 { }",
        "event.mpc != 64 and event.value == 127 { }",
        "event.mpc == 64 or event.mpc == 7 { x = event.value == 127 }",
        "event.mpc == 64 and event.value == true and event.amount == 127 { }",
        "event.amount == 64 and event.value == 64 { }",
        "event.tick == 0 == true { }",
        "def f() { x = event.type == wanted }",
    ],
)
def test_a_comparison_that_may_hold_does_not_warn(rules):
    assert warnings_of(rules) == []


def test_check_warns_of_a_name_that_is_never_assigned(write):
    path = write("f.mac", "false { count = 1 x = cuont + count }")
    assert list(map(told, checked(path))) == [
        ("cuont", "'cuont' has no value", "did you mean 'count'?")
    ]


def test_check_warns_of_each_error_that_the_original_would_put_off(write):
    path = write("f.mac", "false { zzz() }\nfalse { zzz() }")
    assert [(each.line, each.message) for each in checked(path, filter_dialect="original")] == [
        (1, "unknown function 'zzz'"),
        (2, "unknown function 'zzz'"),
    ]


@pytest.mark.parametrize(("text", "places"), [('true { x = "café" }', [(1, 16)]), ("# café", [])])
def test_a_guessed_encoding_warns_only_where_it_can_reach_the_song(write, text, places):
    path = write("f.mac", text.encode("latin-1"))
    assert [(each.line, each.column) for each in checked(path)] == places
