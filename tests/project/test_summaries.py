"""The results of a run as JUnit XML, and as the summary of a step on GitHub."""

from pathlib import Path

import pytest

from midic.project.junit import Case, junit_report
from midic.project.step_summary import append_summary

CASES = [
    Case("same", [], []),
    Case("fresh", [], [], "new"),
    Case("changed", ["first", "second", "third", "verdict"], []),
    Case("broken", [], ["headline\nexcerpt", "another"]),
]
TITLE = "\n### midic: total\n\n"
HEADING = "| song | result | first line of the report |\n| --- | --- | --- |\n"
ROWS = [
    "| <code>broken</code> | <code>error</code> | <code>headline</code> |\n",
    "| <code>changed</code> | <code>verdict</code> | <code>first</code> |\n",
    "| <code>fresh</code> | <code>new</code> |  |\n",
]
WHOLE = TITLE + HEADING + "".join(ROWS)


def test_junit_has_the_verdict_of_a_failure_and_the_headline_of_an_error():
    assert junit_report(CASES).decode().splitlines() == [
        "<?xml version='1.0' encoding='utf-8'?>",
        '<testsuites tests="4" failures="1" errors="1">',
        '  <testsuite name="midic" tests="4" failures="1" errors="1" skipped="0">',
        '    <testcase classname="midic" name="same" />',
        '    <testcase classname="midic" name="fresh" />',
        '    <testcase classname="midic" name="changed">',
        '      <failure message="verdict" type="failure">first',
        *("second", "third", "verdict</failure>"),
        "    </testcase>",
        '    <testcase classname="midic" name="broken">',
        '      <error message="headline" type="error">headline',
        *("excerpt", "another</error>"),
        "    </testcase>",
        "  </testsuite>",
        "</testsuites>",
    ]


@pytest.fixture
def summary(write, monkeypatch):
    """Gives what is added to a summary that has so many bytes of its mebibyte left."""
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "summary.md")

    def summary(cases, room=2**20):
        write("summary.md", "x" * (2**20 - room))
        append_summary(cases, "total")
        return Path("summary.md").read_text().lstrip("x")

    return summary


@pytest.mark.parametrize(
    ("room", "added"),
    [
        (len(WHOLE), WHOLE),
        (len(WHOLE) - 1, TITLE + HEADING + ROWS[0] + ROWS[1] + "\nThe log has 1 more.\n"),
        (50, TITLE + "\nThe log has 3 more.\n"),
        (10, ""),
    ],
    ids=["all", "some", "the title", "nothing"],
)
def test_errors_come_first_then_changes_then_remarks_as_far_as_they_fit(summary, room, added):
    assert summary(CASES, room) == added


def test_a_verdict_without_lines_is_not_repeated(summary):
    row = "| <code>a</code> | <code>verdict</code> |  |\n"
    assert summary([Case("a", ["verdict"], [])]) == TITLE + HEADING + row


@pytest.mark.parametrize(("length", "end"), [(200, ""), (201, "...")])
def test_a_cell_is_cut_after_200_characters(summary, length, end):
    assert f"| <code>{'a' * 200}{end}</code> |" in summary([Case("a" * length, [], [], "new")])
