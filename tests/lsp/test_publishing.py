"""When the server compiles, and what it then tells the editor."""

from pathlib import Path

import pytest
from lsprotocol import types
from lsprotocol.types import FileChangeType, Position, Range

from midic.diagnostics import Diagnostic, Place
from midic.lsp import diagnostics
from midic.lsp import server as handlers
from midic.lsp.documents import Documents, real_path_of
from tests.lsp.editor import Editor, uri_of

INCLUDE = "#include 'k.mml'\nc"


@pytest.fixture
def editor(write, monkeypatch):
    write("k.mml", "c")
    editor = Editor()
    monkeypatch.setattr(handlers, "server", editor)
    monkeypatch.setattr(diagnostics, "Analyst", editor.analyst)
    with editor.runner:
        yield editor


def settle(editor, **texts):
    for stem, text in texts.items():
        editor.open(f"{stem}.mml", text)
    editor.compile()
    # A song is compiled again if an include was opened after it.
    editor.compile()
    return editor.news()


def test_a_file_is_compiled_at_once_when_opened_and_after_a_pause_when_edited(editor):
    editor.open("a.mml", "c5")
    assert (editor.compile(after=0), editor.news()) == (["a.mml"], {"a.mml": [0]})
    for text in ("c", "c\nd5"):
        editor.edit("a.mml", text)
        assert editor.compile(after=0.07) == []
    assert (editor.compile(after=0.07), editor.news()) == (["a.mml"], {"a.mml": [1]})


def test_only_the_compiled_file_and_those_whose_mistakes_change_are_published(editor):
    assert settle(editor, a="c", b="c5") == {"a.mml": [], "b.mml": [0]}
    editor.edit("a.mml", "d")
    assert (editor.compile(), editor.news()) == (["a.mml"], {"a.mml": []})


def test_a_mistake_in_an_include_shows_there_until_its_song_is_closed(editor, write):
    write("k.mml", "\nc5")
    assert settle(editor, a=INCLUDE) == {"a.mml": [], "k.mml": [1]}
    editor.close("a.mml")
    assert editor.news() == {"a.mml": [], "k.mml": []}


def test_an_open_include_is_judged_as_a_part_of_its_song(editor):
    assert settle(editor, a=f"$m = c;\n{INCLUDE}", b="c", k="$m")["k.mml"] == []
    editor.edit("k.mml", "$m\n$other")
    assert (editor.compile(), editor.news()["k.mml"]) == (["a.mml", "k.mml"], [1])


def test_files_that_include_each_other_are_both_judged(editor, write):
    write("a.mml", INCLUDE)
    assert any(settle(editor, a=INCLUDE, k="#include 'a.mml'").values())
    assert editor.publisher.shown


@pytest.mark.slow
def test_closing_an_include_brings_back_what_is_on_disk(editor):
    settle(editor, a=INCLUDE, k="d")
    editor.close("k.mml")
    assert editor.compile(after=0) == ["a.mml"]
    assert [Path(path).name for path in editor.publisher.played] == ["a.mml"]


def test_a_mistake_without_a_line_shows_in_the_song(editor, write):
    write("b/midic.toml", "overlay = ['../broken.mid']")
    write("broken.mid", b"MThd\0")
    editor.open("b/a.mml", "c")
    editor.compile()
    assert editor.news() == {"a.mml": [0]}


def test_a_save_compiles_every_open_file(editor):
    settle(editor, a="c", b="d")
    editor.tell(handlers.did_save)
    assert editor.compile() == ["a.mml", "b.mml"]


@pytest.mark.parametrize("name", ["a.mml", "k.mml"])
def test_an_answer_that_an_edit_has_overtaken_is_dropped_and_asked_for_again(editor, name):
    editor.open("k.mml", "c")
    editor.compile()
    editor.news()
    editor.open("a.mml", INCLUDE + "5")
    editor.wait()
    editor.edit(name, "d")
    assert (editor.compile(after=0), editor.news()) == (["a.mml"], {})
    assert editor.compile() == sorted({"a.mml", name})


def test_an_answer_for_a_closed_file_is_dropped(editor):
    editor.open("a.mml", "c5")
    editor.wait()
    editor.close("a.mml")
    editor.compile()
    assert (editor.news(), editor.publisher.is_current.is_set()) == ({"a.mml": []}, True)


def test_answers_are_current_only_while_no_edit_waits_or_is_being_compiled(editor):
    settle(editor, a="c", b="c")
    is_current = editor.publisher.is_current.is_set
    assert is_current()
    editor.edit("a.mml", "d")
    assert not is_current()
    editor.wait(1)
    assert not is_current()
    editor.compile()
    assert is_current()
    editor.close("a.mml")
    editor.wait()
    assert is_current()


@pytest.mark.parametrize(
    ("change", "names", "compiled"),
    [
        (FileChangeType.Changed, ["k.mml"], ["user.mml"]),
        (FileChangeType.Changed, ["other.txt"], []),
        (FileChangeType.Changed, ["opened.mml"], []),
        (FileChangeType.Created, ["other.txt"], ["broken.mml"]),
        (FileChangeType.Changed, ["midic.toml", "x"], ["broken.mml", "opened.mml", "user.mml"]),
    ],
)
def test_a_change_on_disk_compiles_what_it_may_affect(editor, write, change, names, compiled):
    write("opened.mml", "c")
    settle(editor, user=f"#include 'opened.mml'\n{INCLUDE}", opened="c", broken="c5")
    editor.notice(change, *names)
    assert editor.compile() == compiled


@pytest.mark.parametrize(
    ("can_refresh", "text", "refreshes"), [(True, "c", 1), (True, "c5", 0), (False, "c", 0)]
)
def test_hints_are_refreshed_after_a_good_compile(editor, can_refresh, text, refreshes):
    editor.offer(inlay_hint=types.InlayHintWorkspaceClientCapabilities(can_refresh))
    settle(editor, a=text)
    assert editor.refreshes == refreshes


@pytest.mark.parametrize(("encoding", "column"), [(None, 7), ("utf-8", 8)])
def test_a_mistake_is_placed_in_the_agreed_encoding(editor, encoding, column):
    editor.offer(encoding)
    editor.open("a.mml", "/* é */c5")
    editor.compile()
    [published] = editor.published
    assert (published.uri, published.version) == (uri_of("a.mml"), 1)
    assert published.diagnostics[0].range == Range(Position(0, column), Position(0, column + 2))


def test_a_request_is_about_the_open_text_or_else_an_empty_one(editor):
    editor.open("a.mml", "c")
    named = (types.TextDocumentIdentifier(uri_of(name)) for name in ("a.mml", "k.mml"))
    assert [editor.document(each).text for each in named] == ["c", ""]


@pytest.mark.parametrize(
    ("file", "count", "message"),
    [
        ("a.mml", 1, "odd\nmend it"),
        (None, 2, "odd (2 times)\nmend it"),
        ("b.mid", 1, "b.mid: odd\nmend it"),
    ],
)
def test_a_diagnostic_has_its_count_its_help_and_its_notes(write, file, count, message):
    documents = Documents()
    song, part = documents.open(uri_of("a.mml"), "c d"), documents.open(uri_of("k.mml"), "\n$m")
    notes = ("used here", Place("k.mml", 2, 1, ("", "$m", ""))), ("once", Place())
    found = Diagnostic(
        "warning", "odd", Place(file, 1, 3, ("c ", "d", ""), notes=notes), "mend it", count
    )
    here, there = Range(Position(0, 2), Position(0, 3)), Range(Position(1, 0), Position(1, 2))
    assert diagnostics.as_protocol(found, song, documents) == types.Diagnostic(
        range=here,
        message=message,
        severity=types.DiagnosticSeverity.Warning,
        source="midic",
        related_information=[
            types.DiagnosticRelatedInformation(types.Location(part.uri, there), "used here"),
            types.DiagnosticRelatedInformation(types.Location(song.uri, here), "once"),
        ],
    )


def offer_watching(editor, is_dynamic, has_relative_patterns):
    offer = types.DidChangeWatchedFilesClientCapabilities(is_dynamic, has_relative_patterns)
    editor.offer(did_change_watched_files=offer)


def patterns_in(registration):
    return [watcher.glob_pattern for watcher in registration.register_options.watchers]


@pytest.mark.parametrize(("is_dynamic", "patterns"), [(True, [["**/*"]]), (False, [])])
def test_the_workspace_is_watched_if_the_editor_offers_that(editor, is_dynamic, patterns):
    offer_watching(editor, is_dynamic, not is_dynamic)
    editor.tell(handlers.initialized)
    settle(editor, a=INCLUDE)
    assert list(map(patterns_in, editor.registered)) == patterns


def test_includes_and_every_place_for_settings_are_watched_once(editor):
    offer_watching(editor, True, True)
    settle(editor, a=INCLUDE, b=INCLUDE)
    [patterns] = map(patterns_in, editor.registered)
    part = Path("k.mml").resolve()
    assert {each.base_uri[:5] for each in patterns} == {"file:"}
    assert {Path(real_path_of(each.base_uri), each.pattern) for each in patterns} == {
        part,
        *(folder / "midic.toml" for folder in part.parents),
    }


@pytest.mark.parametrize("is_shut_down", [False, True])
def test_to_leave_without_a_shutdown_is_abrupt(editor, is_shut_down):
    if is_shut_down:
        editor.tell(handlers.shut_down)
    editor.tell(handlers.leave)
    assert editor.has_left_abruptly != is_shut_down


def test_a_warning_has_its_name_as_its_code(editor):
    editor.open("a.mml", "c |")
    editor.compile()
    assert [each.code for each in editor.published[-1].diagnostics] == ["bar-check"]


def test_a_warning_that_the_settings_ignore_is_not_published(editor, write):
    write("midic.toml", 'ignore = ["bar-check"]')
    assert settle(editor, a="c |") == {"a.mml": []}
