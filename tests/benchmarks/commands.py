"""What a user waits for: batches, tests, the player and the editor."""

import shutil
import sys
import time
from functools import partial

import midic
from midic.cli.watch import QUIET_MILLISECONDS
from midic.lsp.diagnostics import DEBOUNCE_SECONDS
from tests.benchmarks import workloads
from tests.benchmarks.measure import (
    MIDIC,
    command,
    measured_ratio,
    memory_ratio,
    seconds,
    speed_up,
    time_ratio,
)
from tests.benchmarks.sections import (
    big_mml,
    section,
)
from tests.lsp.client import Client
from tests.repository import commit


@section
def batch(folder):
    for count in (50, 500):
        (folder / str(count)).mkdir()
        for seed in range(count):
            (folder / f"{count}/{seed}.mml").write_text(workloads.mml_song(3000, seed=seed))

    def build(count, jobs):
        return MIDIC, folder / str(count), "-o", folder / "out", "-j", jobs

    speed_up(
        "500 songs of 3,000 notes, -j2",
        command(*build(500, 2)),
        "-j1",
        command(*build(500, 1)),
        1.6,
        rounds=5,
    )
    memory_ratio("peak memory, 500 songs", build(500, 2), "50 songs", build(50, 2), "no growth")


@section
def since(folder):
    for seed in range(500):
        (folder / f"{seed}.mml").write_text(workloads.mml_song(3000, seed=seed))
    command(MIDIC, "test", folder, "--update")()
    commit(folder)
    (folder / "7.mml").write_text(workloads.mml_song(3000, seed=7) + " c")
    ours = command(MIDIC, "test", folder, "--since", "HEAD", status=1)
    whole = command(MIDIC, "test", folder, status=1)
    time_ratio("--since, 500 songs and one edit", ours, "midic test", whole, 0.25, rounds=3)


@section
def renames(folder):
    def moving(count, is_replaced):
        """Each song gets another name, and an edit or a text that has nothing to do with it."""
        songs = folder / f"{count}-{is_replaced}"
        songs.mkdir()
        for seed in range(count):
            (songs / f"old-{seed}.mml").write_text(workloads.mml_song(300, seed=seed))
        commit(songs)
        for seed in range(count):
            (songs / f"old-{seed}.mml").unlink()
            text = workloads.mml_song(300, seed=seed + count * is_replaced)
            (songs / f"new-{seed}.mml").write_text(f"// Moved.\n{text}")
        return command(MIDIC, "test", songs, "--since", "HEAD")

    for what, is_replaced in (("renamed", False), ("replaced", True)):
        many, few = moving(600, is_replaced), moving(60, is_replaced)
        time_ratio(f"--since, 600 songs {what}", many, "60 songs", few, 12, rounds=3)


@section
def diff(folder):
    old, edited, shifted, delayed = (folder / f"{name}.mml" for name in "abcd")
    head, _, tail = big_mml().rpartition("o3 l8")
    old.write_text(big_mml())
    edited.write_text(f"{head}o3 l8 {tail.replace(' c ', ' d ', 50)}")
    shifted.write_text(f"{head}o3 l8 r {tail}")
    delayed.write_text(big_mml().replace("o3 l8", "o3 l8 r"))
    for what, new in (("50 edits", edited), ("a track shifted", shifted), ("all shifted", delayed)):
        task = command(MIDIC, "diff", old, new, status=1)
        time_ratio(
            f"diff, 100,000 notes, {what}", task, "compiling one", command(MIDIC, old), 5, rounds=5
        )

    def strangers(notes):
        songs = [midic.loads(workloads.mml_song(notes, seed=seed), "mml") for seed in (1, 2)]
        return partial(midic.diff, *songs)

    big, small = strangers(40_000), strangers(10_000)
    time_ratio("diff, 40,000 notes, nothing in common", big, "10,000 notes", small, 6, rounds=3)


@section
def player(folder):
    if not shutil.which("chromedriver"):
        return
    from tests.browser import playing
    from tests.chromium import Browser

    small, big = folder / "small.mml", folder / "big.mml"
    small.write_text(workloads.mml_song(3000))
    big.write_text(big_mml())
    command(MIDIC, folder, "--to", "html")()
    with Browser() as browser:

        def opening(source):
            browser.open(source.with_suffix(".html").as_uri())
            return browser.run("return performance.getEntriesByName('shown')[0].startTime") / 1000

        pairs = [(opening(big), opening(small)) for _ in range(7)]
        measured_ratio("page opens, 100,000 notes", pairs, "3,000 notes", 10)
        with playing(small) as (_, url):
            browser.open(url)

            def saving(number):
                """From the save to the new song on the page, less the watcher's delay."""
                time.sleep(0.3)
                text, saved = f"#title '{number}'\n{workloads.mml_song(3000)}", time.time()
                small.write_text(text)
                time.sleep(0.5)
                browser.wait_for(f"document.title === '{number}'")
                mark = "performance.getEntriesByName('shown').at(-1)"
                shown = f"performance.timeOrigin + {mark}.startTime"
                return browser.run(f"return {shown}") / 1000 - saved - QUIET_MILLISECONDS / 1000

            whole = command(MIDIC, small, "--to", "html", "-o", "-")
            pairs = [(saving(number), seconds(whole)) for number in range(9)]
            measured_ratio("save to new page, 3,000 notes", pairs, "midic --to html", 1)


@section
def editor(folder):
    source, text = folder / "small.mml", workloads.mml_song(3000)
    source.write_text(text)
    with Client() as client:
        client.open(source, text)
        client.diagnostics(source)

        def editing(number):
            time.sleep(0.4)
            start = time.perf_counter()
            client.edit(source, f"{text} c{5 - number % 2}")
            assert len(client.diagnostics(source)) == 1 - number % 2
            return time.perf_counter() - start - DEBOUNCE_SECONDS

        pairs = [(editing(number), seconds(command(MIDIC, source))) for number in range(15)]
    measured_ratio("edit to diagnostics, 3,000 notes", pairs, "midic FILE", 1)


@section
def startup(folder):
    source = folder / "small.mml"
    source.write_text(workloads.mml_song(3000))
    bare = command(sys.executable, "-c", "pass")
    ours = command(MIDIC, source)
    time_ratio("whole command, 3,000 notes of MML", ours, "python -c pass", bare, 5, rounds=30)
