"""What `diff` and `test` report beside their text: diagnostics, pages and summaries."""

import json
from pathlib import Path

import pytest

import midic
from tests.cli.helpers import data_in, refusal
from tests.helpers import mml

CHANGE = "bar 1:2 channel 1: note D3 changed: pitch D3 -> E3"
VERDICT = "1 difference: 1 changed"
REPORT = f"b.mml:1:3: {CHANGE}\n{VERDICT}\n"
MISSING = "none.mml: error: cannot read it: no such file or directory"


@pytest.fixture(autouse=True)
def songs(write):
    write("a.mml", "c d")
    write("b.mml", "c e4")


def page():
    return data_in(Path("r.html").read_text("utf-8"))


def placed(diagnostics):
    keys = ("file", "line", "column", "message")
    return [tuple(json.loads(line)[key] for key in keys) for line in diagnostics.splitlines()]


def test_diff_repeats_its_changes_as_diagnostics_only_for_machines(cli):
    assert cli("diff a.mml b.mml") == (1, REPORT, "")
    assert placed(cli("diff a.mml b.mml --diagnostics json").err) == [("b.mml", 1, 3, CHANGE)]


@pytest.mark.parametrize(("style", "count"), [("json", 12), ("github", 10)])
def test_github_gets_no_more_annotations_than_it_shows(cli, write, style, count):
    write("a.mml", "c" * 12)
    write("b.mml", "defgab" * 2)
    assert len(cli(f"diff a.mml b.mml --diagnostics {style}").err.splitlines()) == count


@pytest.mark.parametrize(("limit", "words"), [(1, "line is"), (2, "2 lines are")])
def test_a_list_that_is_cut_says_so(cli, write, limit, words):
    write("b.mml", "d f a")
    lines = cli(f"diff a.mml b.mml --limit {limit}").out.splitlines()
    assert lines[limit:] == [f"3 differences: 1 added, 2 changed (the first {words} shown)"]


@pytest.mark.parametrize(("new", "first"), [("MThd-x-", 5), ("MThd--+", 6)])
def test_exact_says_where_the_bytes_part(cli, write, new, first):
    write("a.mid", "MThd--")
    write("b.mid", new)
    verdict = f"the files differ from byte {first} on; they have 6 and 7 bytes"
    done = cli("diff a.mid b.mid --exact --diagnostics json")
    assert (done.out, placed(done.err)) == (f"{verdict}\n", [("b.mid", None, None, verdict)])


def test_from_is_for_the_input_whose_extension_says_nothing(cli, write):
    write("a.txt", "c d")
    write("a.mid", midic.dumps(mml("c d")))
    assert cli("diff a.txt a.mid --from mml --transpose 2") == (0, "", "")


@pytest.mark.parametrize("flags", ["", "--exact"])
def test_the_page_has_both_versions_and_the_place_of_each_change(cli, flags):
    assert cli(f"diff a.mml b.mml --html r.html {flags}").status == 1
    song = page()["song-0"]
    assert page()["song"]["unchanged"] == 0
    assert song["names"] == ["a.mml", "b.mml"]
    assert [each["marked"] for each in song["versions"]] == [[1], [1]]
    assert song["changes"] == [
        {
            "text": f"b.mml:1:3: {CHANGE}",
            "sides": [
                {"time": 0.5, "span": {"start": 2, "end": 3}},
                {"time": 0.5, "span": {"start": 2, "end": 4}},
            ],
        }
    ]


@pytest.mark.parametrize(
    ("new", "status", "index"),
    [
        ("a.mml", 0, {"unchanged": 1}),
        ("b.mml", 1, {"songs": [["a.mml → b.mml", VERDICT]]}),
        ("none.mml", 1, {"failures": [["a.mml → none.mml", MISSING]]}),
    ],
)
def test_the_page_of_diff_says_what_became_of_the_song(cli, new, status, index):
    assert cli(f"diff a.mml {new} --html r.html").status == status
    assert page()["song"] == {"failures": [], "songs": [], "remarks": [], "unchanged": 0} | index


def test_the_page_of_test_lists_every_kind_of_result(cli, write):
    for name in ("a", "b", "gone"):
        write(f"golden/{name}.mml.mid", midic.dumps(mml("c d")))
    write("new.mml", "c")
    write("wrong.mml", "c5")
    assert cli("test . --strict --html r.html").out.endswith("1 passed, 4 failed\n")
    index = page()["song"]
    assert index["songs"] == [["b.mml", VERDICT], ["new.mml", "new"]]
    assert index["unchanged"] == 1
    assert [(Path(name).name, text[-18:]) for name, text in index["failures"]] == [
        ("wrong.mml", ", pass --from mabi"),
        ("gone.mml.mid", "--prune removes it"),
        ("new.mml", "--update writes it"),
    ]


def test_a_song_that_gets_its_first_golden_file_is_no_failure_on_the_page(cli):
    assert cli("test a.mml --update --html r.html").status == 0
    assert page()["song"]["failures"] == []
    assert page()["song"]["songs"] == [["a.mml", "new"]]


@pytest.mark.parametrize("name", ["b.mml", "score.xml", "f.MAC", "midic.toml"])
@pytest.mark.parametrize(
    ("line", "kind"),
    [("diff a.mml a.mml --html", "HTML"), ("test . --html", "HTML"), ("test . --junit", "XML")],
)
def test_a_report_is_not_given_the_name_of_an_input(cli, write, line, kind, name):
    write("score.xml", "<score-partwise/>")
    assert cli(f"{line} {name}") == refusal(
        f"{line.split()[-1]} would write {kind} over {name}",
        f"name a file such as report.{kind.lower()}",
    )


def test_a_report_replaces_an_earlier_one_but_no_file_that_was_read(cli, write):
    cli("test missing.mml other.mml --junit r.xml")
    write("part.txt", "c")
    write("a.mml", "#include 'part.txt'")
    write("golden/a.mml.mid", midic.dumps(mml("c")))
    assert cli("test a.mml --junit r.xml --html part.txt") == (
        1,
        "1 passed, 0 failed\n",
        "part.txt: error: will not replace a file that this run has read\n"
        "   = help: name another output with -o\n",
    )
    assert 'tests="1" failures="0" errors="0"' in Path("r.xml").read_text()


@pytest.mark.parametrize(
    ("line", "total", "last_words"),
    [
        ("diff a.mml a.mml", "no difference", "no difference"),
        ("diff a.mml b.mml", "the songs differ", "pitch D3 -&#62; E3</code> |"),
        ("diff a.mml none.mml", "errors", f"<code>error</code> | <code>{MISSING}</code> |"),
        ("test none.mml", "0 passed, 1 failed", f"<code>error</code> | <code>{MISSING}</code> |"),
    ],
)
def test_only_the_style_of_github_adds_to_its_summary(cli, monkeypatch, line, total, last_words):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "summary.md")
    cli(line)
    assert not Path("summary.md").exists()
    cli(f"{line} --diagnostics github")
    summary = Path("summary.md").read_text().strip()
    assert (summary.splitlines()[0], summary[-len(last_words) :]) == (
        f"### midic: {total}",
        last_words,
    )


def test_a_summary_that_cannot_be_written_is_only_a_warning(cli, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "none/summary.md")
    done = cli("diff a.mml a.mml --diagnostics github")
    assert (done.status, done.err.split("::")[1][:7], done.err.split("::")[2]) == (
        0,
        "warning",
        "cannot write the step's summary: no such file or directory [incomplete-report]\n",
    )
