import pytest

import midic
from tests.helpers import mml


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
