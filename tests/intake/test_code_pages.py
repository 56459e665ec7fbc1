import pytest

import midic
from midic import Song, Track
from midic.intake.code_pages import likeliest_code_page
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
def test_what_lyrics_declare_needs_no_guess(cli, write, lyrics, texts):
    write("a.mid", midic.dumps(Song(96, 1, [Track([(0, 0xFF, 5, lyric) for lyric in lyrics])])))
    done = cli("show", "a.mid", "--events")
    assert ([line.split('"')[1] for line in done.out.splitlines()[1:]], done.err) == (texts, "")


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("cp1252", "Ça ira"),
        ("cp1252", "Fête à Málaga"),
        ("cp1252", "Köln Niño"),
        ("cp1250", "Janáček"),
        ("cp1250", "Tavaszi szél vizet áraszt, virágom"),
        ("cp1254", "Sarı gelin"),
        ("cp1251", "Piano Рояль"),
        ("koi8-r", "Калинка"),
        ("cp1255", "הבה נגילה"),
        ("cp1256", "يا ليل يا عين"),
        ("cp874", "ลอยกระทง"),
        ("euc_jis_2004", "さくらさくら"),
        ("cp932", "ﾊｰﾌﾟ"),
    ],
)
def test_the_code_page_of_a_title_alone(encoding, title):
    assert likeliest_code_page(title.encode(encoding)) == encoding


@pytest.fixture
def ranked(monkeypatch):
    """Has chardet answer with these confidences."""

    def ranked(odds):
        found = [{"encoding": page, "confidence": each} for page, each in odds.items() if each]
        monkeypatch.setattr("chardet.detect_all", lambda *arguments, **options: found)

    return ranked


def test_a_code_page_that_cannot_read_every_byte_is_ruled_out(ranked):
    ranked({"cp1252": 0.9, "cp1250": 0.1})
    assert likeliest_code_page("AŤ JE".encode("cp1250")) == "cp1250"


@pytest.mark.parametrize(
    ("text", "rival", "odds", "western_odds", "wins"),
    [
        # Another script must be very likely, and four times as likely.
        ("Fête", "cp1251", 0.19, 0.01, False),
        ("Fête", "cp1251", 0.2, None, True),
        ("Fête", "cp1251", 0.39, 0.1, False),
        ("Fête", "cp1251", 0.4, 0.1, True),
        # Another Latin one must be likely, and three times as likely.
        ("Größe für Bär, olé", "cp1250", 0.09, 0.01, False),
        ("Fête", "cp1250", 0.1, 0.01, True),
        ("Fête", "cp1250", 0.74, 0.25, False),
        ("Fête", "cp1250", 0.75, 0.25, True),
        # Less is asked if no Western language has all of the accents.
        ("Köln Niño", "cp1250", 0.64, 0.5, False),
        ("Köln Niño", "cp1250", 0.65, 0.5, True),
        # Nothing is asked if most of at least four letters have accents.
        ("à é è", "cp1251", 0.01, None, False),
        ("là où", "cp1251", 0.01, None, False),
        ("à é où", "cp1251", 0.01, None, True),
        ("là é où", "cp1251", 0.01, None, True),
    ],
)
def test_what_chardet_needs_to_overrule_western_text(ranked, text, rival, odds, western_odds, wins):
    ranked({rival: odds, "cp1252": western_odds})
    assert likeliest_code_page(text.encode("cp1252")) == (rival if wins else "cp1252")


@pytest.mark.parametrize(
    ("title", "odds", "wins"),
    [
        ("ﾍﾞｰｽ", 0.09, False),
        ("ﾊｰﾌﾟ", 0.09, False),
        ("ﾍﾞｰｽ", 0.1, True),
        ("ﾌﾙｰﾄ", 0.024, False),
        ("ﾌﾙｰﾄ", 0.025, True),
        ("春の歌檸", 0.9, False),
        ("春の檸", 0.9, True),
    ],
)
def test_what_chardet_needs_to_overrule_japanese_text(ranked, title, odds, wins):
    ranked({"koi8-r": odds})
    assert (likeliest_code_page(title.encode("cp932")) != "cp932") == wins
