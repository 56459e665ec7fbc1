import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from midic.driver.formats import song_extensions
from tests.helpers import DOCS, code_blocks, needs, with_midic_on_the_path
from tests.lsp.client import Client


def at(line, character):
    return {"line": line, "character": character}


@pytest.mark.slow
@pytest.mark.parametrize(("offered", "column"), [(None, 9), ("utf-8", 11), ("utf-32", 8)])
def test_columns_are_counted_as_agreed(write, offered, column):
    path = write("a.mml", "")
    with Client(general={"positionEncodings": [offered]} if offered else {}) as client:
        client.open(path, "\r\n/* 𝄞 */ c5")
        assert client.diagnostics(path)[0]["range"] == {
            "start": at(1, column),
            "end": at(1, column + 2),
        }
        tokens = client.about(path, "semanticTokens/full")["data"]
        assert tokens[:3] == [1, 0, column - 1]
        client.edit(path, "\r\n/* 𝄞 */ c")
        assert client.diagnostics(path) == []
        assert client.about(path, "hover", position=at(1, column))["contents"]["value"][:2] == "C3"


@pytest.mark.slow
@pytest.mark.smoke
def test_an_error_shows_in_its_include_until_that_is_mended(write):
    song, part = write("a.mml", ""), write("k.mml", "$a = $c;")
    with Client() as client:
        client.open(song, "$b = c;\n#include 'k.mml'\n$a")
        [found] = client.diagnostics(part)
        assert found["relatedInformation"][-1]["location"]["uri"] == song.as_uri()
        client.open(part, "$a = $b;")
        assert client.diagnostics(part) == []
    assert sorted(os.listdir()) == ["a.mml", "k.mml"]


@pytest.mark.slow
def test_an_endless_loop_holds_up_no_later_edit(write):
    """Each of its rounds is slow, so that the limit on steps is minutes away."""
    path = write("a.midilc", "")
    with Client() as client:
        client.open(path, "Number n; while (1) { " + "n = n * 3 + 1; " * 500 + "}")
        assert client.about(path, "hover", position=at(0, 1))["contents"]["value"]
        client.edit(path, "plya(C4);")
        assert "plya" in client.diagnostics(path)[0]["message"]


SESSION = """
vim.cmd("edit a.mml")
local function ask(method, more)
  more.textDocument = { uri = vim.uri_from_bufnr(0) }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, more, 20000))
  return answer.result
end
local function at(line, character) return { line = line, character = character } end
local all = { start = at(0, 0), ["end"] = at(9, 0) }
local seen = {}
vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end)
seen.error = vim.diagnostic.get(0)[1].message
local fix = ask("codeAction", { range = all, context = { diagnostics = {} } })[1]
vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
seen.is_mended = vim.wait(20000, function() return #vim.diagnostic.get(0) == 0 end)
seen.hover = ask("hover", { position = at(2, 3) }).contents.value
seen.hints = vim.tbl_map(function(hint) return hint.label end, ask("inlayHint", { range = all }))
seen.definition = ask("definition", { position = at(1, 2) }).range.start.line
seen.symbol = ask("documentSymbol", {})[1].name
seen.offer = ask("completion", { position = at(1, 2) })[1].label
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
"""


@pytest.mark.slow
@needs("nvim", "--version")
def test_neovim_with_the_lines_of_the_manual(write):
    [lines] = code_blocks(DOCS / "editors.md", "lua")
    write("init.lua", lines + SESSION)
    write("a.mml", "$whole = c1;\n$whol\no4 g")
    command = ["nvim", "--headless", "--clean", "-n", "-c", "luafile init.lua", "-c", "qa!"]
    environment = {**with_midic_on_the_path(), "XDG_CACHE_HOME": str(Path.cwd())}
    subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, timeout=100, check=True)
    seen = json.loads(Path("seen.json").read_text())
    assert seen.pop("error").startswith("undefined macro")
    assert seen.pop("hover").startswith("G5, bar 2:1")
    assert seen == {
        **{"is_mended": True, "hints": ["1:1", "2:1"], "definition": 0},
        **{"symbol": "$whole", "offer": "$whole"},
    }


def test_without_pygls_it_says_what_to_install():
    code = "import sys; sys.modules['pygls'] = None; import midic.cli; midic.cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", code, "lsp"], capture_output=True, text=True, check=False
    )
    assert (done.returncode, "midic[lsp]" in done.stderr) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("k.txt", "c5", "does not divide"),
        ("f.mac", "}", "unexpected"),
        ("midic.toml", "filters = ['f.mac']\ntranspose = 99", "range"),
    ],
)
def test_a_change_on_disk_is_noticed(write, name, text, words):
    song = write("a.mml", "")
    files = {"k.txt": "c", "f.mac": "", "midic.toml": "filters = ['f.mac']"}
    paths = {each: write(each, content) for each, content in files.items()}
    offer = {"dynamicRegistration": True, "relativePatternSupport": True}
    with Client(workspace={"didChangeWatchedFiles": offer}) as client:
        client.open(song, "#include 'k.txt'")
        registered = [client.published.get(timeout=30)["params"]["registrations"] for _ in range(2)]
        assert registered[0][0]["registerOptions"]["watchers"] == [{"globPattern": "**/*"}]
        assert f'"pattern": "{name}"' in json.dumps(registered[1])
        assert client.diagnostics(song) == []
        write(name, text)
        changes = [{"uri": paths[name].as_uri(), "type": 2}]
        client.tell("workspace/didChangeWatchedFiles", changes=changes)
        assert (
            words in client.diagnostics(song if name == "midic.toml" else paths[name])[0]["message"]
        )


@pytest.mark.slow
def test_a_git_document_finds_its_includes_and_has_a_version(write):
    write("songs/k.mml", "$a = c;")
    uri = (
        write("songs/a.mml", "").as_uri().replace("file://", "git:") + "?%7B%22ref%22%3A%22~%22%7D"
    )
    with Client() as client:
        document = {"uri": uri, "languageId": "mml", "version": 7, "text": "#include 'k.mml'\n$a"}
        client.tell("textDocument/didOpen", textDocument=document)
        assert client.publication(uri) == {"uri": uri, "version": 7, "diagnostics": []}


@pytest.mark.slow
def test_only_the_kinds_of_action_that_are_asked_for(write):
    path, whole = write("a.mml", ""), {"start": at(0, 0), "end": at(9, 0)}
    with Client() as client:
        client.open(path, "$whole = c1;\n$whol")
        client.diagnostics(path)
        contexts = ({"diagnostics": [], "only": [kind]} for kind in ("quickfix", "source"))
        found = [client.about(path, "codeAction", range=whole, context=each) for each in contexts]
        assert list(map(len, found)) == [1, 0]


@pytest.mark.slow
def test_the_colours_of_a_large_book_hold_up_nothing_and_can_be_cancelled(write):
    book, small = write("a.abc", ""), write("b.mml", "")
    with Client() as client:
        client.open(book, "X:1\nK:C\n" + "CDEF GABc|\n" * 30_000)
        client.open(small, "$a = c;")
        for name in ("first", "second"):
            document = {"textDocument": {"uri": book.as_uri()}}
            client.send(method="textDocument/semanticTokens/full", params=document, id=name)
        assert client.about(small, "documentSymbol")[0]["name"] == "$a"
        client.tell("$/cancelRequest", id="second")
        cancelled, finished = (client.answers.get(timeout=60) for _ in range(2))
        assert (cancelled["id"], cancelled["error"]["code"]) == ("second", -32800)
        assert len(finished["result"]["data"]) > 5 * 270_000


@pytest.mark.slow
def test_exit_without_shutdown_is_status_1():
    with Client() as orderly, Client() as abrupt:
        abrupt.send(method="exit")
        abrupt.process.wait(30)
    assert (orderly.process.returncode, abrupt.process.returncode) == (0, 1)


@pytest.mark.slow
def test_it_ends_with_the_editor():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        client = Client(f"--clientProcessId={editor.pid}")
        editor.communicate(b"\n")
    with client:
        assert client.process.wait(30) == 1


def test_the_manual_names_every_extension():
    ours = {e[1:] for e in song_extensions()} | {"mac"}
    for language in ("lua", "ini", "elisp"):
        assert ours <= set(re.findall(r"\w+", code_blocks(DOCS / "editors.md", language)[0]))
