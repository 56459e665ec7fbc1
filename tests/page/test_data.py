"""Python and the page agree on the data. mypy and tsc hold each side to its own types."""

import json
from typing import Any, Literal, NotRequired, TypedDict

import pytest

from midic.backends.html.data import News
from midic.cli.live import Live
from tests.page.declarations import FILE, declarations, interface


def test_the_page_declares_the_types_that_python_has():
    hint = "run: python -m tests.page.declarations"
    assert FILE.read_text(encoding="utf-8") == declarations(), hint


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        (list[tuple[float, str]], "field: [number, string][];"),
        (list[bool | None], "field: (boolean | null)[];"),
        (dict[str, int], "field: Record<string, number>;"),
        (Literal["a", "b"], 'field: "a" | "b";'),
        (NotRequired[News], "field?: News;"),
    ],
)
def test_a_python_type_is_spelt_as_typescript_spells_it(kind, line):
    class Record(TypedDict):
        field: kind

    assert interface(Record) == f"export interface Record {{\n  {line}\n}}\n"


def test_a_field_of_any_type_cannot_be_declared():
    class Record(TypedDict):
        field: Any

    with pytest.raises(KeyError):
        interface(Record)


def test_the_server_sends_the_fields_that_news_has(write):
    write("a.mml", "c")
    live = Live("a.mml", {})
    live.build()
    assert json.loads(live.stage.state()).keys() == News.__annotations__.keys()
