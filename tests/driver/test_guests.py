"""What midic asks of a format from another package, and how it reports that format's faults."""

import sys
from importlib.metadata import Distribution
from types import ModuleType

import pytest

import midic
from midic import Song, SourceError, Track
from midic.driver import guest_formats
from midic.driver.formats import format_named, format_of_path
from midic.project.config import Settings
from midic.project.discovery import find_songs
from midic.project.jobs import check_file
from tests.helpers import error, mml

ON, OFF = (0, 0x90, 60, 100), (96, 0x80, 60, 0)


def read(data, name):
    return Song(96, 1, [Track([OFF, ON], 96)])


def raising(exception):
    def fail(*arguments):
        raise exception

    return fail


def forget_packages():
    for each in vars(guest_formats).values():
        if hasattr(each, "cache_clear"):
            each.cache_clear()


@pytest.fixture
def install(write, monkeypatch):
    """Adds a package, whose module has these members."""
    points = []
    monkeypatch.setattr(guest_formats, "entry_points", lambda group: points)
    monkeypatch.delenv("MIDIC_DEBUG", raising=False)

    def install(format, package="guest", **members):
        module = ModuleType(f"{package}_{format}")
        vars(module).update({"EXTENSIONS": [f".{format}"], **members})
        monkeypatch.setitem(sys.modules, module.__name__, module)
        info = f".site/{module.__name__}.dist-info"
        write(f"{info}/entry_points.txt", f"[midic.formats]\n{format} = {module.__name__}\n")
        folder = write(f"{info}/METADATA", f"Name: {package}\n").parent
        points.extend(Distribution.at(folder).entry_points)
        forget_packages()

    yield install
    forget_packages()


def test_it_reads_and_writes(install):
    install("tones", read=read, write=lambda song: bytearray([song.notes()[0].pitch]))
    song = midic.loads("", "tones")
    assert (song.tracks[0].events, midic.dumps(song, "tones")) == ([ON, OFF], b"<")


@pytest.mark.parametrize(("has", "lacks"), [("read", "write"), ("write", "read")])
def test_it_may_do_only_one_of_the_two(install, has, lacks):
    install("tones", **{has: read})
    assert format_named("tones", has).package == "guest"
    with pytest.raises(ValueError, match=f"midic cannot {lacks} the format 'tones'"):
        format_named("tones", lacks)


def test_it_is_found_by_its_name_and_by_those_of_its_extensions_that_are_free(install):
    install("tones", EXTENSIONS=(".MID", "TN", ".kar", ".play", ".3mle", ".t"), read=read)
    assert format_named("tones", "read").extensions == (".tn", ".t")
    assert format_named("tn", "read") == format_of_path("a.TN") == format_named("tones", "read")
    assert (format_of_path("a.tones"), format_of_path("a.mid").package) == (None, None)


def test_an_extension_goes_to_the_format_of_that_name_first(install):
    install("airs", EXTENSIONS={".tones"}, read=read)
    install("tones", read=read)
    assert format_of_path("a.tones").name == "tones"


def test_of_two_packages_with_one_format_the_first_in_the_alphabet_counts(install):
    for package in ("bravo", "alpha", "charlie"):
        install("tones", package, read=read)
    assert [format.package for format in guest_formats.guest_formats()] == ["alpha"]


def test_its_files_are_songs_in_a_folder_unless_another_format_is_named(install, write):
    install("tones", read=read)
    for name in ("a.tones", ".b.tones", "c.mml"):
        write(name, "c")
    assert [
        [entry.source for entry in find_songs(["."], Settings(flags))]
        for flags in ({}, {"source_format": "mml"})
    ] == [["a.tones", "c.mml"], ["c.mml"]]


@pytest.mark.parametrize(
    ("format", "members", "problem"),
    [
        ("bad", {}, "guest_bad has neither read nor write"),
        ("bad", {"EXTENSIONS": ".bad"}, 'guest_bad needs EXTENSIONS, such as [".abc"]'),
        ("bad", {"EXTENSIONS": [".bad", 1]}, 'guest_bad needs EXTENSIONS, such as [".abc"]'),
        ("kar", {"read": read}, "it has the name of one of midic's own"),
    ],
)
def test_a_package_that_cannot_work_is_left_out_and_named(install, format, members, problem):
    install(format, **members)
    assert (list(guest_formats.guest_formats()), guest_formats.problems()) == (
        [],
        [f"the format {format} of the package guest is broken: {problem}"],
    )


@pytest.mark.parametrize(
    ("members", "problem"),
    [
        ({}, "guest_bad has neither read nor write"),
        ({"read": lambda data, name: []}, "read gave list, and not a Song"),
        ({"read": raising(KeyError(7))}, "KeyError(7)"),
    ],
)
def test_a_fault_in_reading_is_laid_at_the_packages_door(install, members, problem):
    install("bad", **members)
    assert str(error("", "bad")) == (
        f"<string>: error: the format bad of the package guest is broken: {problem}\n"
        "   = help: MIDIC_DEBUG=1 shows where"
    )


@pytest.mark.parametrize(
    ("writer", "message"),
    [
        (str, "the format bad of the package guest is broken: write gave str, and not bytes"),
        (raising(SourceError("too low")), "too low"),
    ],
)
def test_a_failure_to_write_is_an_error(install, writer, message):
    install("bad", write=writer)
    with pytest.raises(midic.CompileError) as caught:
        midic.dumps(mml("c"), "bad")
    assert [each.message for each in caught.value.diagnostics] == [message]


@pytest.mark.parametrize(
    ("text", "line", "column", "excerpt"),
    [
        ("abc\ndef", 1, 1, ("", "a", "bc")),
        ("abc\ndef", 2, 3, ("de", "f", "")),
        ("abc\ndef", 2, None, ("", "d", "ef")),
        ("abc\ndef", 3, 1, None),
        ("abc\ndef", None, None, None),
        ("abc\0def", 1, 1, None),
    ],
)
def test_a_mistake_in_the_input_is_quoted_if_there_is_such_a_line(
    install, text, line, column, excerpt
):
    install("tones", read=raising(SourceError("no tone", line, column)))
    found = error(text, "tones")
    assert (found.message, *found.place[:4]) == ("no tone", "<string>", line, column, excerpt)


def test_errors_from_its_own_use_of_midic_are_the_songs(install, write):
    install("tones", read=lambda data, name: midic.loads(data, "mml", name=name))
    write("a.tones", "c5")
    [entry] = find_songs(["a.tones"], Settings({}))
    assert check_file(entry).diagnostics == [error("c5", name="a.tones")]
