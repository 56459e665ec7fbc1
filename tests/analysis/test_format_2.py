"""The tracks of SMF format 2 play in turn, so the song is longer than any one of them."""

from midic.analysis.compiling import diagnose, played_in
from midic.analysis.played import sounding_at

TEXT = """0, 0, Header, 2, 2, 480
1, 0, Start_track
1, 1920, End_track
2, 0, Start_track
2, 480, Note_on_c, 0, 62, 100
2, 1440, End_track
0, 0, End_of_file
"""


def test_a_note_without_an_off_lasts_to_the_end_of_the_last_track(write):
    path = str(write("a.csv", TEXT).resolve())
    texts = {path: TEXT}
    played = played_in(diagnose(path, texts)[1], texts)[path]
    *_, [said] = sounding_at(played, TEXT, TEXT.index("Note_on_c"))
    assert said.startswith("D4, bar 2:2, 2 beats")
