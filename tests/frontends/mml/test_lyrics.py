from tests.helpers import mml, others, with_warnings


def test_a_syllable_for_each_note_or_chord():
    song = mml("#lyric 'Hel-lo _ you'\nc r [ce]&[ce] d e")
    assert [(tick, text) for tick, _, _, text in others(song)] == [
        (0, b"Hel"),
        (960, b"lo "),
        (2400, b"you "),
    ]


def test_left_over_syllables_warn():
    [warning] = with_warnings(mml, "#lyric 'one two'\nc")[1]
    assert "1 syllable left over, from 'two' on" in warning


def test_a_text_event_is_exactly_as_given():
    assert others(mml("c\n#text cue ' a-b_ '\nc")) == [(480, 0xFF, 7, b" a-b_ ")]


def test_directives_with_no_note_between_them_make_one_verse():
    song = mml("#lyric 'one'\n#lyric 'two'\nc d")
    assert others(song) == [(0, 0xFF, 5, b"one "), (480, 0xFF, 5, b"two ")]


def test_a_new_verse_drops_what_is_left_of_the_one_before():
    song, [warning] = with_warnings(mml, "#lyric 'one two three'\nc\n#lyric 'four'\nd e")
    assert others(song) == [(0, 0xFF, 5, b"one "), (480, 0xFF, 5, b"four ")]
    assert warning.startswith("<string>:1:1: warning: 2 syllables left over, from 'two' on")
