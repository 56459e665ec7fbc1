"""A font's chunks and samples, whole and damaged."""

import io
import struct

import pytest

from midic.soundfont.chunks import BadFont, Chunk, chunks_of
from midic.soundfont.font import Font, Sample
from tests.soundfont.fonts import INSTRUMENT, RATE, SAMPLE, chunk, font

FRAMES = memoryview(b"--OggS" + bytes(14))
# Its samples take 112 bytes, with the silence that follows them.
FONT = font({(0, 0): [{INSTRUMENT: 0}]}, [[{SAMPLE: 0}]], [FRAMES])
SAMPLES_AT = FONT.index(b"smpl") + 8
MONO, COMPRESSED, IN_ROM = 1, 0x11, 0x8001


def riff(chunks):
    """The first of them starts at byte 24."""
    return chunk(b"RIFF", b"sfbk" + chunk(b"LIST", b"INFO" + chunks))


@pytest.fixture
def font_with(write):
    """A font whose only sample has this header."""

    def font_with(start=2, end=10, rate=RATE, key=69, kind=MONO):
        header = struct.pack("<5IBbHH", start, end, 4, 9, rate, key, -5, 0, kind)
        at = FONT.index(b"shdr") + 8 + 20
        return Font(write("a.sf2", FONT[:at] + header + FONT[at + len(header) :]))

    return font_with


@pytest.mark.parametrize("padding", [b"", b"\0"])
def test_a_chunk_of_odd_size_may_be_padded_or_not_and_one_may_be_empty(padding):
    data = riff(chunk(b"INAM", b"odd") + padding + chunk(b"ICOP", b""))
    assert chunks_of(io.BytesIO(data)) == {
        b"INAM": Chunk(32, 3),
        b"ICOP": Chunk(43 + len(padding), 0),
    }


def test_what_follows_the_riff_chunk_is_ignored():
    data = riff(chunk(b"INAM", b"ab")) + b"a signature of some tool"
    assert chunks_of(io.BytesIO(data)) == {b"INAM": Chunk(32, 2)}


@pytest.mark.parametrize(
    ("data", "problem", "offset"),
    [
        (chunk(b"RIFF", b"WAVE"), "this is not a SoundFont", None),
        (chunk(b"FORM", b"sfbk"), "this is not a SoundFont", None),
        (riff(chunk(b"INAM", b"ab"))[:-1], "this SoundFont is cut short, or damaged", 12),
        (riff(chunk(b"INAM", b"ab")[:-1]), "this SoundFont is cut short, or damaged", 24),
    ],
)
def test_a_file_that_is_no_whole_font(data, problem, offset):
    with pytest.raises(BadFont) as caught:
        chunks_of(io.BytesIO(data))
    assert (str(caught.value), caught.value.offset) == (problem, offset)


def test_a_table_must_hold_whole_records(write):
    with pytest.raises(BadFont, match="its table 'phdr' has a wrong size"):
        Font(write("a.sf2", riff(chunk(b"phdr", bytes(40)))))


def test_a_sample_must_be_in_its_table(font_with):
    with pytest.raises(BadFont, match="something points outside its table 'shdr'"):
        font_with().sample(2)


def test_a_plain_sample_is_counted_in_frames_and_its_loop_from_its_own_start(font_with):
    assert font_with().sample(0) == Sample(Chunk(SAMPLES_AT + 4, 16), False, (2, 7), RATE, 69, -5)


def test_a_compressed_sample_is_counted_in_bytes_and_its_loop_is_as_written(font_with):
    compressed = font_with(kind=COMPRESSED)
    sample = compressed.sample(0)
    assert sample == Sample(Chunk(SAMPLES_AT + 2, 8), True, (4, 9), RATE, 69, -5)
    assert compressed.data_of(sample) == b"OggS\0\0\0\0"


def test_a_compressed_sample_must_be_ogg(font_with):
    damaged = font_with(start=0, kind=COMPRESSED)
    with pytest.raises(BadFont, match="a sample is not Ogg"):
        damaged.data_of(damaged.sample(0))


@pytest.mark.parametrize(("key", "root"), [(127, 127), (128, 60), (255, 60)])
def test_a_sample_without_a_pitch_stands_at_middle_c(font_with, key, root):
    assert font_with(key=key, end=56).sample(0).root_key == root


@pytest.mark.parametrize("header", [{"end": 2}, {"kind": IN_ROM}])
def test_a_sample_that_is_empty_or_in_a_sound_card_is_none(font_with, header):
    assert font_with(**header).sample(0) is None


@pytest.mark.parametrize("header", [{"end": 1}, {"end": 57}, {"rate": 0}])
def test_a_sample_must_lie_in_the_file_and_have_a_rate(font_with, header):
    with pytest.raises(BadFont, match="sample 0 is not valid"):
        font_with(**header).sample(0)
