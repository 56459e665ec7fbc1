import pytest

import midic
from midic import Song, Track
from tests.helpers import others, quietly

TITLES = {
    "cp1252": [
        "L’été indien",
        "naïve",
        "Piano à queue",
        "¿Qué será?",
        "Þú ert",
        "©1996",
        "½ tempo",
    ],
    "cp932": ["荒城の月", "歌", "ﾋﾟｱﾉ", "ﾄﾞﾗﾑｽ", "Piano 右手", "序曲 恋"],
    "cp1251": ["Катюша", "Подмосковные вечера"],
    "cp949": ["아리랑", "고향의 봄"],
    "gbk": ["月亮代表我的心", "东方红"],
    "big5": ["小提琴協奏曲"],
    "cp1250": ["Wlazł kotek na płotek", "Příliš žluťoučký kůň"],
    "cp1253": ["Τα παιδιά του Πειραιά"],
}


@pytest.mark.parametrize(("encoding", "title"), [(e, t) for e, ts in TITLES.items() for t in ts])
def test_a_short_title_amid_notes(encoding, title):
    source = f"#title '{title}'\n{'cdefgab ' * 500}".encode(encoding)
    assert others(quietly(midic.loads, source, "mml"))[0][3].decode() == title


@pytest.mark.parametrize(
    ("lyrics", "texts"),
    [
        (
            [b"{@JP}", "亜".encode("cp932"), b"{@LATIN}", b"\xc0\xe0\xe5"],
            ["{@JP}", "亜", "{@LATIN}", "Ààå"],
        ),
        ([b"\xff\xfea\0", "é歌".encode("utf-16-le")], ["a", "é歌"]),
        ([b"\xfe\xff\0a", b"\0b"], ["a", "b"]),
        ([b"\xef\xbb\xbfla"], ["la"]),
    ],
)
def test_what_lyrics_declare_needs_no_guess(run, write, lyrics, texts):
    write("a.mid", midic.dumps(Song(96, 1, [Track([(0, 0xFF, 5, lyric) for lyric in lyrics])])))
    done = run("show", "a.mid", "--events")
    assert ([line.split('"')[1] for line in done.out.splitlines()[1:]], done.err) == (texts, "")
