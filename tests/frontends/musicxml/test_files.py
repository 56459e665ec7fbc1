import io
import os
import re
import zipfile
from pathlib import Path

import pytest

import midic
from midic.frontends.musicxml.decoding import is_score
from tests.frontends.musicxml.helpers import (
    DIVISIONS,
    attributes,
    back,
    marked,
    metas,
    metre,
    note,
    repeat_end,
    score,
)
from tests.helpers import error, notes, pitches, with_warnings
from tests.repository import commit, needs_git

C = note("C")
TUNE = score([C, note("D")], head="<movement-title> Café\n  €</movement-title>")
DTD = '<!DOCTYPE score-partwise SYSTEM "partwise.dtd">'
CONTAINER = '<container><rootfiles><rootfile full-path="b/s.xml"/></rootfiles></container>'


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


def declared(encoding):
    return f'\n <?xml version="1.0" encoding="{encoding}"?>{TUNE}'


def with_header_field(data, offset, value):
    """In the archive's list of its members."""
    at = data.rindex(b"PK\1\2") + offset
    return data[:at] + value + data[at + len(value) :]


@pytest.mark.parametrize(
    "data",
    [
        declared("UTF-16").encode(),
        *(declared("x").encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le")),
        declared("ISO-8859-15").encode("iso-8859-15"),
        *(declared(each).encode("cp1252") for each in ("UTF-8", "UTF-16", "zip", "none")),
        DTD + TUNE.replace("é", "&eacute;").replace("€", "&#8364;"),
        re.sub("<(/?)", r"<\1m:", TUNE),
        TUNE.replace("<note ", '<m:note xmlns:m="m"').replace("</note", "</m:note"),
        zipped({"a.xml": "<a/>", "META-INF/container.xml": CONTAINER, "b/s.xml": TUNE}),
    ],
    ids=lambda data: "",
)
def test_the_same_score_in_another_form(data):
    read = midic.loads(data, name="a.xml")
    assert (pitches(read), metas(read, 3)) == ([60, 62], [(0, "Café €".encode())])


def test_the_encoding_flag_outranks_the_declaration():
    data = declared("cp1252").replace("é", "ж").encode("cp1251")
    assert metas(midic.loads(data, encoding="cp1251"), 3) == [(0, "Cafж €".encode())]


def test_timewise_parts_play_in_the_order_of_the_list_and_may_miss_a_measure():
    text = f"""<score-timewise><part-list><score-part id="b"/><score-part id="a"/></part-list>
        <measure><part id="a">{DIVISIONS}{C}</part></measure>
        <measure><part id="a">{C}</part><part id="b">{DIVISIONS}{note("E")}</part></measure>
        </score-timewise>"""
    found = [(n.start, n.pitch, n.track) for n in midic.loads(text).notes()]
    assert found == [(0, 60, 2), (480, 64, 1), (480, 60, 2)]


def test_a_score_longer_than_one_read_keeps_its_places(cli, write):
    measures = [C + "<!--é-->" * 100] * 400
    write("a.xml", score(measures))
    write(
        "b.mxl",
        zipped(
            {
                "META-INF/container.xml": CONTAINER,
                "b/s.xml": score([*measures[1:], "<!--é-->" + note("D")]),
            }
        ),
    )
    assert cli("diff", "a.xml", "b.mxl").out.startswith("b.mxl:402:31: bar 400:1 channel 1: note")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (score(note("C", 1)).replace(DIVISIONS, ""), "no <divisions> is given"),
        (score(note("C", None, "<type>quarter</type>")), "it takes its written length"),
        (score(back(31) + C), "goes past the start of its measure"),
        (score(metre("x", 4) + C), "taken as free"),
        (score('<sound tempo="3.9"/>' + C), "a tempo under 4 is ignored"),
        (score(C.replace("<octave>", "<alter>-0.5</alter><octave>")), "a fraction of a semitone"),
        (score(C).replace('<part id="P1', '<part id="Q'), "'Q' is not in the part list"),
        (zipped({"__MACOSX/a.xml": "", "a.musicxml": score(C)}), "took 'a.musicxml'"),
    ],
    ids=lambda data: "",
)
def test_a_guess_gets_a_warning(text, message):
    guessed, [warning] = with_warnings(midic.loads, text, "musicxml")
    assert (notes(guessed), message in warning) == ([(0, 60, 480)], True)


@pytest.mark.parametrize(
    "text",
    [score(back(30) + note("+C")), score(C).replace('<part id="P1">', "<part>")],
    ids=["a small overshoot and a lone chord note", "a lone part without an id"],
)
def test_what_passes_in_silence(text):
    assert notes(midic.loads(text, "musicxml", strict=True)) == [(0, 60, 480)]


@pytest.mark.parametrize(
    ("measure", "message", "tag"),
    [
        (C.replace(">C<", ">H<"), "<step> is 'H'", "<step>"),
        (C.replace(">4<", ">four<"), "<octave> is 'four'", "<octave>"),
        (note("C", "1e3"), "not a plain decimal number", "<duration>"),
        (note("C", -1), "cannot be negative", "<duration>"),
        (note("C", "9" * 19), "more than 18 digits", "<note >"),
        (note("C", None), "neither a duration nor a type", "<note >"),
        (note("A9"), "pitch 129 is out of range", "<note >"),
        (marked("G9", "<ornaments><turn/></ornaments>"), "pitch 129", "<note >"),
        (attributes("<divisions>0</divisions>"), "more than 0", "<divisions>"),
        (attributes(f"<divisions>{10**17 + 1}</divisions>"), "18 digits", "<divisions>"),
        (repeat_end('times="1000001"'), "1,000,000 measures", "<repeat"),
        (C * 9 + repeat_end('times="400000"'), "5,000,000 events", "<repeat"),
        (
            marked("C", "<ornaments><trill-mark/></ornaments>", 10**15),
            "5,000,000 events",
            "<note >",
        ),
    ],
)
def test_an_error_names_its_element_its_part_and_its_measure(measure, message, tag):
    text = score([C, measure], listed=["<part-name>Oboe</part-name>"])
    found = error(text, "musicxml")
    assert message in found.message
    assert found.message.endswith("(part 'Oboe', measure 2)")
    assert (found.line, found.place.excerpt[1].startswith(tag)) == (4, True)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TUNE[:-3], "not well-formed"),
        ("", "not well-formed"),
        ("<opus/>", "its root is 'opus'"),
        ("<score-partwise/>", "no part"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "a.txt">]>' + TUNE, "may not declare XML entities"),
        (TUNE.replace("é", "&eacute;"), "undefined entity"),
        (DTD + TUNE.replace("é", "&nonsense;"), "unknown entity '&nonsense;'"),
        (score("<a>" * 98 + "</a>" * 98), "deeper than the fixed limit of 100"),
        (zipped({"a.xml": TUNE})[:-30], "damaged"),
        (zipped({"a.txt": TUNE}), "holds no score"),
        (zipped({"a.xml": TUNE}, zipfile.ZIP_BZIP2), "neither stored nor deflated"),
        (with_header_field(zipped({"a.xml": TUNE}), 8, b"\1"), "has a password"),
        (with_header_field(zipped({"a.xml": TUNE}), 24, b"\0\0\0\x7f"), "256 megabytes"),
        (with_header_field(zipped({"a.xml": TUNE}), 24, b"\x09\0\0\0"), "damaged"),
    ],
    ids=lambda data: "",
)
def test_refusals(data, message):
    assert message in error(data, "musicxml", on_warning=str).message


def test_an_xml_file_of_another_format_stays_in_that():
    assert pitches(midic.loads("<ms2><melody>o4c</melody></ms2>", name="a.xml")) == [60]


def test_a_folder_has_scores_only_on_request_or_with_golden_files(cli, write):
    write("songs/a.mml", "c")
    write("songs/a.musicxml", "broken")
    write("songs/b.xml", TUNE)
    write("songs/pom.xml", "<!-- <score-partwise> --><project/>")
    assert cli("songs", "-o", "out/").status == 0
    assert os.listdir("out") == ["a.mid"]
    assert cli("check", "songs", "--from", "musicxml").err.endswith("2 checked, 1 failed\n")
    cli("test", "songs/a.mml", "songs/b.xml", "--update")
    assert cli("test", "songs", "--strict").out == "2 passed, 0 failed\n"


def test_a_report_may_be_an_xml_file_but_never_replaces_a_score(cli, write):
    write("a.xml", TUNE)
    for _ in range(2):
        assert cli("test", "a.xml", "--update", "--junit", "report.xml").status == 0
    assert cli("test", "--junit", "a.xml", ".").status == 2


@needs_git
def test_scores_are_compared_with_a_revision_on_a_page_that_shows_no_xml(cli, write):
    write("a.xml", TUNE)
    commit()
    write("a.xml", TUNE.replace(">D<", ">E<"))
    done = cli("test", ".", "--from", "musicxml", "--since", "HEAD", "--html", "a.html")
    assert "a.xml:5:21: bar 2:1 channel 1: note D4 changed" in done.out
    assert cli("a.xml", "-o", "b.html").status == 0
    for page in ("a.html", "b.html"):
        assert "score-partwise" not in Path(page).read_text(encoding="utf-8")


def test_html_entities_work_in_attributes_and_are_never_markup():
    text = score(
        note("C", attributes='time-only="2&ndash;3"') + repeat_end('times="4"'),
        head="<movement-title>&LT;a</movement-title>",
    )
    read = midic.loads(DTD + text)
    assert (notes(read), metas(read, 3)) == ([(480, 60, 480), (960, 60, 480)], [(0, b"<a")])


def test_a_part_without_a_measure_has_a_track_and_all_tracks_end_together():
    read = midic.loads(score([], note("C", 1940)))
    assert [track.end for track in read.tracks] == [1920] * 3


def test_repeated_grace_notes_are_counted_before_they_are_played():
    graces = note("+C", None, "<grace/>") * 500
    found = error(score(graces + C + repeat_end('times="500"')), "musicxml", max_events=1000)
    assert found.place.excerpt[1].startswith("<repeat")


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_is_known_by_a_zero_beside_its_first_bracket(encoding):
    read = midic.loads(TUNE.encode(encoding), "musicxml")
    assert (pitches(read), metas(read, 3)) == ([60, 62], [(0, "Café €".encode())])


@pytest.mark.parametrize(
    "container", [CONTAINER, "<container/>", '<container><link full-path="a.txt"/></container>']
)
def test_a_container_that_names_no_member_as_its_score_is_passed_over(container):
    data = zipped({"META-INF/container.xml": container, "a.txt": "", "a.xml": TUNE})
    read, [warning] = with_warnings(midic.loads, data, "musicxml")
    assert pitches(read) == [60, 62]
    assert warning.endswith(
        "META-INF/container.xml names no score in this archive; took 'a.xml' [damaged-file]"
    )


def test_an_archive_is_taken_for_a_score_without_being_opened():
    assert is_score(zipped({}))


def test_a_lone_part_without_an_id_is_the_one_in_the_list():
    text = score(C, listed=["<part-name>Oboe</part-name>"]).replace('<part id="P1">', "<part>")
    assert midic.loads(text).tracks[1].events[0] == (0, 0xFF, 3, b"Oboe")


def test_a_doctype_gives_no_attribute_a_default():
    doctype = '<!DOCTYPE score-partwise [<!ATTLIST note dynamics CDATA "0">]>'
    assert pitches(midic.loads(doctype + TUNE, "musicxml")) == [60, 62]
