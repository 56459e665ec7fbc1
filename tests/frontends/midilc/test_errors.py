import pytest

from midic.frontends.midilc.parser import GRAMMAR
from tests.frontends.midilc.helpers import error, errors
from tests.helpers import told


def test_the_grammar_has_no_conflicts():
    assert (GRAMMAR.table.sr_conflicts, GRAMMAR.table.rr_conflicts) == ([], [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Chord c = C4;", "expected a Chord, found a Note"),
        ("Note n = (Note) (C4, E4);", "expected a Note, found a Chord"),
        ("Sequence s; s[0] = C4;", "expected a Chord, found a Note"),
        ("if (C4) ;", "expected a Number"),
        ("C4 - 1;", "expected a Number"),
        ("C4 .+ D4;", "expected a Number"),
        ("setInstrument(C4);", "a Number or a string"),
        ("Number n = play(C);", "returns nothing"),
        ("play(tune);", "undeclared"),
        ("plya(C);", "unknown function"),
        ("play(C, D);", "takes 1 argument, not 2"),
        ("Number n; Note n;", "defined twice"),
        ("break;", "outside any loop"),
        ("return;", "outside any function"),
        ("Void f() { return 1; }", "cannot return a value"),
        ("f() { }", "needs a type"),
        ("Void f(n) { }", "needs a type"),
        ("Void f(1) { }", "not a name"),
        ("Void v;", "cannot be Void"),
        ("1 + 2 = 3;", "cannot be assigned"),
        ("Sequence s; s[0].start = 1;", "read-only"),
        ("play(C4 +);", "expected an expression, found ')'"),
        ("play(C4;", "expected ')'"),
        ("Note Ab;", "expected a name"),
        ("Void f() { play(C);", "expected '}'"),
        ("Void f() { if (1 +) {\n} else { } }", "expected an expression"),
        ("Void f() { C; Void g() { }\nVoid h() { }", "expected ';'"),
        ("// words", "no '//' comments"),
        ("/* words", "never closed"),
        ('setInstrument("a);', "never closed"),
    ],
)
def test_found_before_anything_runs(text, words):
    found = error("1 / 0;\n" + text)
    assert (found.line, words in found.message) == (2, True), found


def test_a_missing_semicolon_is_shown_on_its_own_line():
    assert error("play(C)\n\nplay(D);").line == 1


def test_all_errors_come_in_one_run():
    assert [e.line for e in errors("Note n = 1;\nplay(x + y .+ 1);\nVoid f() { break; }")] == [
        1,
        2,
        2,
        3,
    ]
    assert [e.line for e in errors("Void f() {\nif (1 +) { C; }\nplay(,);\nC }\nVoid g() { }")] == [
        2,
        3,
        4,
    ]


@pytest.mark.parametrize(
    ("text", "marked", "message", "help"),
    [
        ("Void main(Number n) { }", "main", "main takes no parameters", None),
        ("play(Note);", "Note", "a type cannot stand in a call", None),
        ("-C;", "C", "expected a Number, found a Note", "a Note's number is its .pitch"),
        ("if (C + D) ;", "C + D", "expected a Number, found a Sequence", None),
        ("if ((C + D)) ;", "(C + D)", "expected a Number, found a Sequence", None),
        ("Number n = C + D;", "C + D", "expected a Number, found a Sequence", None),
        ("C[0];", "C", "expected a Chord or a Sequence, found a Note", None),
        ("C.pich;", "C.pich", "a Note has no attribute 'pich'", "did you mean 'pitch'?"),
        ("C.xyz;", "C.xyz", "a Note has no attribute 'xyz'", "it has pitch, duration"),
        ("C.B;", "C.B", "a Note has no attribute 'B'", "it has pitch, duration"),
        ("Ab = C;", "Ab", "this cannot be assigned to", "Ab is a note, and so cannot be a name"),
        ("1 = 2;", "1", "this cannot be assigned to", None),
        ("if (1) ; else zzz;", "zzz", "undeclared variable 'zzz'", None),
        ("Number tune; tuen;", "tuen", "undeclared variable 'tuen'", "did you mean 'tune'?"),
        ("rand;", "rand", "undeclared variable 'rand'", "to call it, write rand()"),
        ("Void f() { f; }", "f", "undeclared variable 'f'", "to call it, write f()"),
        ("while (0) ; break;", "break", "'break' stands outside any loop", None),
    ],
)
def test_what_the_checker_underlines_and_says(text, marked, message, help):
    assert told(error("1 / 0;\n" + text)) == (marked, message, help)


@pytest.mark.parametrize(
    "text", ["Void main() { Note n; play(n); }", "Void f() { play(n); } f(); Note n = C;"]
)
def test_a_note_cannot_be_read_before_it_is_set(text):
    assert told(error(text)) == ("n", "'n' is read before it has been given a value", None)


@pytest.mark.parametrize("step", ["i++", "i--", "i += 1"])
def test_a_step_as_in_c_gets_help(step):
    found = error(f"main() {{ Number i; {step}; }}")
    assert found.help == "there is no ++ or +=; write i = i + 1"
