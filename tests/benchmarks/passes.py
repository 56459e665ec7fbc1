"""Filters, the optimiser and the editing flags, on generated songs."""

import io
from functools import partial

import midic
from midic.context import Context, Options
from midic.driver.outputs import outputs_of
from tests.benchmarks import workloads
from tests.benchmarks.measure import (
    speed_up,
)
from tests.benchmarks.sections import (
    big_smf,
    mido_read,
    section,
)


@section
def filter(folder):
    data, rules = big_smf(), folder / "transpose.mac"
    rules.write_text(workloads.TRANSPOSE_RULES)

    def ours():
        return midic.dumps(midic.apply_filter(midic.loads(data), rules))

    def script():
        file, saved = mido_read(data), io.BytesIO()
        for track in file.tracks:
            for message in track:
                if message.type in ("note_on", "note_off"):
                    message.note += 2
        file.save(file=saved)
        return saved.getvalue()

    assert ours() == script()
    speed_up("read, filter, write, 200,000 events", ours, "the mido script", script, 10, rounds=7)
    rules.write_text(workloads.TRANSPOSE_METHOD)
    assert ours() == script()
    speed_up("the same, by a method for each event", ours, "the mido script", script, 4, rounds=5)


@section
def optimize(folder):
    for what, data in (
        ("notes", big_smf()),
        ("controllers", midic.dumps(workloads.controller_song(200_000))),
    ):
        task = partial(midic.optimize, midic.loads(data))
        baseline = partial(mido_read, data)
        speed_up(f"-O, 200,000 events, all {what}", task, "mido read", baseline, 6.2, rounds=5)


@section
def editing(folder):
    """The song has a pedal in each bar. Songs that are joined have half of the events each."""
    data = midic.dumps(workloads.with_pedal(midic.loads(big_smf())))
    song, half = midic.loads(data), midic.loads(workloads.mml_song(50_000), "mml")
    bars = song.end // 1920
    edits = {
        "--overlay": (half, {"overlay": half}),
        "--append": (half, {"append": half}),
        "--channel": (song, {"channel": [1, 2, 3, 4]}),
        "--without-track": (song, {"without_track": 3}),
        "--bars": (song, {"bars": (10, bars - 10)}),
        "--seconds": (song, {"seconds": (10, song.seconds // 2)}),
        "--tempo": (song, {"tempo": "120%"}),
        "--instrument": (song, {"instrument": "1=Violin"}),
        "--bake-pedal": (song, {"bake_pedal": True}),
        "--quantize-ends": (song, {"quantize": 16, "quantize_ends": True}),
    }
    tasks = {
        flag: partial(midic.transform, given, on_warning=str, **options)
        for flag, (given, options) in edits.items()
    }
    tasks["--split"] = lambda: list(outputs_of(song, Context(Options(split="channels"))))
    for flag, task in tasks.items():
        speed_up(
            f"{flag}, 200,000 events", task, "mido read", partial(mido_read, data), 6.7, rounds=5
        )
