from pathlib import Path

import midic
from midic import Song, Track


def test_rmi_is_a_riff_file(cli, write):
    song = Song(96, 1, [Track([(0, 0xC0, 1, 0)])])
    write("a.mid", smf := midic.dumps(song))
    cli("a.mid", "-o", "a.rmi")
    assert len(smf) == 29
    assert Path("a.rmi").read_bytes() == b"RIFF\x2a\0\0\0RMIDdata\x1d\0\0\0" + smf + b"\0"
    assert midic.load("a.rmi") == song
