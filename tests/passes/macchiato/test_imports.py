import pytest

import midic
from midic.context import Context, Options
from midic.passes.macchiato.loader import load_modules
from tests.helpers import mml, told
from tests.passes.macchiato.helpers import begin


def test_functions_are_named_through_the_import_and_its_rules_run_first(write):
    write("sub/b.mac", 'def one() { result = 1; } BEGIN SEQUENCE { print("b"); }')
    write("sub/a.mac", 'import b "b.mac"; def two() { result = b.one() * 2; }')
    main = write(
        "main.mac", 'BEGIN SEQUENCE { print(a.two()); } import a "sub/a.mac"; import b "sub/b.mac";'
    )
    lines = []
    midic.apply_filter(mml("c"), main, on_print=lines.append)
    assert lines == ["b", "2"]


@pytest.mark.parametrize(("path", "words"), [("a.mac", "cycle"), ("no.mac", "cannot find")])
def test_errors(write, path, words):
    write("a.mac", f'\nimport x "{path}";')
    with pytest.raises(midic.CompileError, match=f"a.mac:2:.*{words}"):
        midic.apply_filter(mml("c"), "a.mac")


def printed_by(path):
    lines = []
    midic.apply_filter(mml("c"), path, on_print=lines.append)
    return lines


def error_in(path):
    with pytest.raises(midic.CompileError) as caught:
        printed_by(path)
    [only] = caught.value.diagnostics
    return told(only)


def test_an_imported_function_is_a_value_unless_a_variable_has_the_imports_name(write):
    write("lib.mac", "def show(v) { print(v) }")
    head = 'import lib "lib.mac" '
    assert printed_by(write("a.mac", head + begin("a = [7] a.ForEach(lib.show)"))) == ["7"]
    hidden = begin('lib = {"show": 5} print([lib.show, lib.size()])')
    assert printed_by(write("b.mac", head + hidden)) == ["[5, 1]"]


def test_a_function_that_the_import_lacks_gets_a_suggestion(write):
    write("lib.mac", "def show(v) { }")
    assert error_in(write("a.mac", 'import lib "lib.mac" false { lib.shaw(1) }')) == (
        "lib.shaw(1)",
        "unknown function 'shaw'",
        "did you mean 'show'?",
    )


def test_an_imported_function_sees_the_event_in_hand(write):
    write("lib.mac", "def show() { print(event.pitch) }")
    main = write("a.mac", 'import lib "lib.mac" event.type == NOTE_ON { lib.show() }')
    assert printed_by(main) == ["48"]


def test_imports_nest_100_deep(write):
    for n in range(101):
        write(f"{n}.mac", f'import inner "{n + 1}.mac"')
    write("101.mac", begin("print(1)"))
    assert printed_by("1.mac") == ["1"]
    assert error_in("0.mac") == (
        '"101.mac"',
        "imports nest deeper than the fixed limit of 100 levels",
        None,
    )


@pytest.mark.parametrize("name", ["missing.mac", "a.mac"])
def test_a_missing_file_is_noted_so_that_it_can_be_watched_for(write, name):
    write("a.mac", 'import lib "missing.mac"')
    context = Context(Options())
    with pytest.raises(midic.CompileError):
        load_modules(name, context)
    assert set(context.dependencies) == {name, "missing.mac"}


@pytest.mark.parametrize(("name", "is_shipped"), [("swing", True), ("mine.mac", False)])
def test_a_filter_knows_whether_it_came_with_midic(write, name, is_shipped):
    write("mine.mac", "")
    assert load_modules(name, Context(Options()))[-1].is_shipped == is_shipped
