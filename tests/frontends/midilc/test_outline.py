import pytest

from midic.frontends.midilc.outline import outline
from midic.frontends.midilc.signatures import BUILT_INS


def hover(text, name):
    return next(word.help for word in outline(text).words if word.refers_to == name)


@pytest.mark.parametrize("name", BUILT_INS)
def test_the_hover_of_a_built_in_shows_a_call_of_it(name):
    called = hover(f"{name}();", name).partition("(")[0]
    assert BUILT_INS[called] == BUILT_INS[name]


@pytest.mark.parametrize("text", ["Note drum(Number n) { }", "drum(n) { }", "Number drum;"])
def test_a_programs_own_name_has_no_hover_of_a_built_in(text):
    assert hover(text, "drum") is None
