import pytest

from midic.diagnostics.limits import LimitError
from midic.score.ornaments import by_turns, flourish


def test_notes_by_turns_may_fill_the_room_that_is_left():
    assert by_turns(62, 60, step=10, count=3, room=3) == [(62, 10), (60, 10), (62, 10)]
    with pytest.raises(LimitError):
        by_turns(62, 60, step=10, count=4, room=3)


@pytest.mark.parametrize(("longest_step", "lengths"), [(90, [30, 30, 30]), (10, [10, 10, 70])])
def test_the_last_note_of_a_flourish_takes_the_time_that_is_left(longest_step, lengths):
    pitches = [60, 62, 60]
    assert flourish(pitches, 90, longest_step) == list(zip(pitches, lengths, strict=True))
