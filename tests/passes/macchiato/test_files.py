import os

import pytest

import midic
from midic.context import Context, Options
from midic.passes.macchiato import apply_filter, files
from tests.helpers import told
from tests.passes.macchiato.helpers import begin, error, filtered, printed
from tests.platforms import native, needs_symlinks

LINKED = ["d/link", "d/up/secret"]


def test_data_text_is_read_leniently_and_written_in_one_way(write):
    path = write("d/in", '{ "z" = [4="a\\n\\"", -1 = 1, -1=true] /* c */ , "a"={} } the rest')
    filtered(begin('System.Write("d/in", System.Read("d/in"))'), allow_read="d", allow_write="d")
    assert path.read_text() == '{"z"=[-1=true,4="a\\n\\""],"a"={}}'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "expected a value at character 1"),
        ("[1,2]", "expected '=' at character 3"),
        ("[0=1,]", "expected a value at character 6"),
        ("{1=2}", "must be a string"),
        ('"a', "expected a value at character 1"),
        ("[0=" * 200, "100 levels"),
        ("9" * 400, "1,024 bits"),
    ],
)
def test_what_is_not_data_text(text, words):
    found = error(begin("\nx = System.FromString(arguments[0])"), arguments=[text])
    assert (found.line, words in found.message) == (2, True), found


@pytest.mark.parametrize(
    "path",
    [
        "secret",
        "d/../secret",
        "dd/x",
        "none",
        *(pytest.param(path, marks=needs_symlinks) for path in LINKED),
    ],
)
@pytest.mark.parametrize("call", ['x = System.Read("{}")', 'System.Write("{}", 2)'])
def test_no_path_leads_out_of_the_folder(write, path, call):
    secret = write("secret", "1")
    write("dd/x", "1")
    write("d/x", "1")
    if path in LINKED:
        os.symlink(native("../secret"), "d/link")
        os.symlink("..", "d/up", target_is_directory=True)
    found = error(begin(call.format(path)), allow_read=["d"], allow_write=["d"])
    assert ("in no folder that --allow-" in found.message, secret.read_text()) == (True, "1")


def test_neither_permission_implies_the_other(write):
    write("x", "1")
    assert "--allow-write" in error(begin('System.Write("x", 2)'), allow_read=["."]).message
    assert "--allow-read" in error(begin('x = System.Read("x")'), allow_write=["."]).message


def test_a_read_sees_the_value_as_it_was_written(write):
    rules = begin('a = [1] System.Write("x", a) a[0] = 2 print(System.Read("x"))')
    assert printed(rules, allow_read=".", allow_write=".") == ["[1]"]


@pytest.mark.parametrize(
    ("more", "arguments", "status", "words"),
    [
        ("x = 1 / 0", [], 1, "division by zero"),
        ("", ["--strict", "--arg", "a=1"], 1, "no filter takes"),
        ("", ["-o", "a.mml/out.mid"], 1, "cannot write it"),
        ('System.Write("a.mml", 1)', [], 1, "would write over"),
        ('System.Write("f.mac", 1)', [], 1, "would write over"),
        ('System.Write("a.mid", 1)', [], 1, "would write over"),
        ('System.Write("a-track-1.mid", 1)', ["--split", "tracks"], 1, "would write over"),
        ('System.Write("no/x", 1)', [], 1, "its folder does not exist"),
        ('System.Write(".", 1)', [], 1, "not a regular file"),
        ("", ["--allow-read", "a.mml"], 2, "needs a folder"),
    ],
)
def test_a_failed_build_writes_no_file(cli, write, more, arguments, status, words):
    write("a.mml", "c")
    write("f.mac", begin(f'System.Write("x", 1) {more}'))
    done = cli("a.mml", "--filter", "f.mac", "--allow-write", ".", *arguments)
    assert (done.status, words in done.err) == (status, True), done.err
    assert sorted(os.listdir()) == ["a.mml", "f.mac"]


def test_only_build_writes(cli, write):
    write("a.mml", "c")
    write("f.mac", begin('System.Write("x", 1)'))
    for command, is_written in (("check", False), ("show", False), ("build", True)):
        assert cli(command, "a.mml", "--filter", "f.mac", "--allow-write", ".").status == 0
        assert os.path.exists("x") == is_written


def test_settings_cannot_allow_a_folder(cli, write):
    write("midic.toml", 'allow-write = ["."]')
    assert "unknown key" in cli(write("a.mml", "c")).err


def test_an_allowed_folder_must_exist(write):
    with pytest.raises(ValueError, match="folder"):
        midic.apply_filter(midic.Song(), write("f.mac", ""), allow_read=["nowhere"])


def test_a_folder_cannot_be_read(write):
    write("d/x", "1")
    found = error(begin('x = System.Read("d")'), allow_read=".")
    assert told(found) == ('System.Read("d")', "'d' is not a regular file", None)


def test_a_file_that_was_read_is_noted_so_that_it_can_be_watched(write):
    path = write("x", "1")
    write("f.mac", begin('x = System.Read("x")'))
    context = Context(Options(allow_read=(".",)))
    apply_filter(midic.Song(), "f.mac", context)
    assert context.data_files.read == [os.path.realpath(path)]


@pytest.mark.parametrize("target", ["first.mac", "second.mac", "lib.mac"])
def test_no_ruleset_of_the_run_is_written_over(write, target):
    call = f'System.Write("{target}", 1)'
    write("first.mac", begin(call))
    write("second.mac", 'import lib "lib.mac"')
    library = write("lib.mac", "# kept")
    with pytest.raises(midic.CompileError) as caught:
        midic.transform(midic.Song(), filter=["first.mac", "second.mac"], allow_write=["."])
    assert list(map(told, caught.value.diagnostics)) == [
        (call, "this would write over a song, a ruleset or an output of this run", None)
    ]
    assert library.read_text() == "# kept"


def test_the_latest_text_of_each_file_counts_toward_the_limit(write, monkeypatch, tmp_path):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 10)
    writes = 'System.Write("a", 123456789) System.Write("a", 1234) System.Write("b", %d)'
    filtered(begin(writes % 123456), allow_write=".")
    assert [(tmp_path / name).read_text() for name in "ab"] == ["1234", "123456"]
    assert told(error(begin(writes % 1234567), allow_write=".")) == (
        'System.Write("b", 1234567)',
        "the files to write pass the fixed limit of 256 megabytes in all",
        None,
    )


def test_data_text_may_hold_an_empty_string():
    rules = begin("print(System.FromString(arguments[0]).size())")
    assert printed(rules, arguments=['""']) == ["0"]
