"""Tries each limit, and each awkward shape of input at two sizes, in 2 GB and 10 seconds of CPU.

python -m tests.benchmarks.limits [WORD...]    only the rows whose name holds a word
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import MIDIC
from tests.frontends.musicxml.helpers import (
    direction,
    lyric,
    marked,
    note,
    repeat_end,
    score,
    words,
)
from tests.frontends.musicxml.test_files import CONTAINER, zipped
from tests.frontends.test_game_mml import three_ml
from tests.soundfont.fonts import INSTRUMENT, KEYS, SAMPLE, font, span

CSV_HEAD = "0,0,Header,1,1,96\n1,0,Start_track\n"
CSV_TAIL = "1,99999999,End_track\n0,0,End_of_file\n"
JSON_NOTE = '{"note":"C4","ticks":0,"duration":1}'
TRILL, LOOSE_TIE = "<ornaments><trill-mark/></ornaments>", '<tie type="start"/>'
SWELL = note("C").join(direction(f'<wedge type="{kind}"/>') for kind in ("crescendo", "stop"))
LONG_WORD = "la" * 50_000
EVERY_PROGRAM = "".join(f"@pc{n} o0 c d e f g a b " for n in range(1, 129))


def mxl(text):
    return zipped({"META-INF/container.xml": CONTAINER, "b/s.xml": text})


def smf(body, tracks=1):
    body += b"\0\xff\x2f\0"
    head = b"MThd\0\0\0\6\0\1" + (tracks % 65536).to_bytes(2) + b"\0\x60"
    return head + (b"MTrk" + len(body).to_bytes(4) + body) * tracks


def each(count, template):
    return "".join(template.format(n=n, next=n + 1) for n in range(count))


def json_song(notes):
    return '{"tracks":[{"notes":[' + ",".join([JSON_NOTE] * notes) + "]}]}"


def on_ports(count, music):
    return each(count, f"#port {{n}}\n{music};\n")


def font_of_many_zones(zone):
    """Each preset has 44,000 zones, which is just within the limit for one."""
    zones = {(0, program): [{INSTRUMENT: 0}] * 40 for program in range(128)}
    return font(zones, [[zone | {SAMPLE: 0}] * 1100])


# The file name, its content, and further flags. A filter is run over one note, and a font plays
# every program.
PAST_A_LIMIT = {
    "repeats": ("a.mml", lambda: "/:9999 /:9999 /:9999 c :/ :/ :/"),
    "silent repeats": ("a.mml", lambda: "/:9999 /:9999 /:9999 :/ :/ :/"),
    "commands of many events": ("a.mml", lambda: "/:999 /:999 @d5 :/ :/"),
    "macros": ("a.mml", lambda: "$m0_=c;" + each(60, "$m{next}_=$m{n}_$m{n}_;") + "$m60_"),
    "macro arguments": (
        "a.mml",
        lambda: "$m0_{x}=;" + each(60, "$m{next}_{{x}}=$m{n}_{{%x c}}$m{n}_{{%x d}};") + "$m60_{c}",
    ),
    "long rests in a repeat": ("a.mml", lambda: "/:9999 /:99 r1*9999 :/ :/ c"),
    "a length that grows": ("a.mml", lambda: "/:9999 l*9999 c :/"),
    "tempo slopes": ("a.mml", lambda: "/:9999 @rit60,1*9999 r1*9999 :/ c"),
    "steps of a tempo slope": ("a.mml", lambda: "/:30 @rit60,1*9999 r1*9999 :/ c"),
    "chords by name": ("a.mml", lambda: "/:999 /:999 'C11/G' :/ :/"),
    "parts times sections": (
        "a.mml",
        lambda: "#section 'S'\no4\n" * 50_000 + each(3000, "#part '{n}'\nc\n"),
    ),
    "nesting in MML": ("a.mml", lambda: "/:" * 10**6),
    "events in MML": ("a.mml", lambda: "c" * 2_600_000),
    "events in MIDI": ("a.mid", lambda: smf(b"\0\xc0" + b"\1\0" * 5_100_000 + b"\1")),
    "events in MADI": ("a.madi", lambda: "$MADI\n$TRACK\n" + "[N=C4 T=0 D=1]\n" * 2_600_000),
    "events in JSON": ("a.json", lambda: json_song(2_600_000)),
    "events in CSV": ("a.csv", lambda: CSV_HEAD + "1,0,Program_c,0,1\n" * 5_200_000),
    "tracks": ("a.mid", lambda: smf(b"", 70_000)),
    "file size": ("a.mid", lambda: bytes(300 * 2**20)),
    "nesting in JSON": ("a.json", lambda: "[" * 10**6),
    "nesting in MIDILC": ("a.midilc", lambda: "play(" + "-" * 10**5 + "C);"),
    "tokens": ("a.midilc", lambda: "play(C" + "+C" * 10**6 + ");"),
    "steps in MIDILC": ("a.midilc", lambda: "Number i; while (1) i = i + 1;"),
    "recursion": ("a.midilc", lambda: "Void f() { f(); } f();"),
    "growth in MIDILC": ("a.midilc", lambda: "Sequence s; while (1) s = s + C;"),
    "printing in MIDILC": ("a.midilc", lambda: "while (1) print(C + D);"),
    "doubling in MIDILC": ("a.midilc", lambda: "Sequence s = C + C; while (1) s = s + s;"),
    "events in a game score": ("a.mabi", lambda: "MML@" + "c" * 2_600_000),
    "XML entities": ("a.ms2mml", lambda: '<!DOCTYPE a [<!ENTITY b "c">]><ms2>&b;</ms2>'),
    "the 3ML block": ("a.mml", lambda: three_ml(bytes(2**28))),
    "strings in BASIC": ("a.bas", lambda: 'A$="MN"\n' + "A$=A$+A$\n" * 60 + "PLAY A$"),
    "X in BASIC": (
        "a.bas",
        lambda: 'A0$="MB"\n' + each(15, 'A{next}$="' + "XA{n}$;" * 9 + '"\n') + "PLAY A15$",
    ),
    "parts in ABC": ("a.abc", lambda: "X:1\nP:((A999)999)999\nK:C\nP:A\nC"),
    "endings in ABC": ("a.abc", lambda: "X:1\nK:C\n" + "C" * 9000 + "[1-999 D:|"),
    "rests in ABC": ("a.abc", lambda: 'X:1\nK:C\n"C"' + "Z9999" * 9999),
    "repeats in a score": ("a.xml", lambda: score(note("C") + repeat_end('times="99999999"'))),
    "jumps in a score": ("a.xml", lambda: score([note("C") + words("D.C.")] * 3000)),
    "lyrics in a score": (
        "a.xml",
        lambda: score(
            note("C", 480, lyric(1, f"<text>{LONG_WORD}</text>")) + repeat_end('times="100000"')
        ),
    ),
    "lyrics in ABC": ("a.abc", lambda: f"X:1\nP:((A99)99)9\nK:C\nP:A\nC\nw:{LONG_WORD}"),
    "a trill in a score": ("a.xml", lambda: score(marked("C", TRILL, 10**17))),
    "entities in a score": ("a.xml", lambda: '<!DOCTYPE a [<!ENTITY b "c">]>' + score("&b;")),
    "nesting in a score": ("a.xml", lambda: score("<a>" * 10**5 + "</a>" * 10**5)),
    "tags in a measure": ("a.mxl", lambda: mxl(score("<a/>" * 50_000_000))),
    "a zip bomb": ("a.mxl", lambda: mxl(" " * 300 * 2**20)),
    "objects": (
        "a.mac",
        lambda: "class A { a def A(x) { a = x } } true { o = 0 while true { o = A(o) } }",
    ),
    "ancestors": ("a.mac", lambda: "class A0 { }" + each(9000, "class A{next}(A{n}) {{ }}")),
    "steps in a filter": ("a.mac", lambda: "true { i = 0; while true { i = i + 1; } }"),
    "events of a filter": ("a.mac", lambda: "true { while true { emit event at 1; } }"),
    "numbers": ("a.mac", lambda: "true { x = 9 ^ 9 ^ 9; }"),
    "strings": ("a.mac", lambda: 'true { x = "a"; while true { x = x + x; } }'),
    "containers": ("a.mac", lambda: "true { a = []; while true { a = [a]; } }"),
    "backtracking": ("a.mac", lambda: f'"{"a" * 99}" ~ /(a+)+b/ {{ }}'),
    "piano roll": ("a.mml", lambda: "#timebase 48\nc%268435455", "--to", "svg"),
    "sound": ("a.mml", lambda: "c%268435455", "--to", "wav"),
    "sound of 64 ports": ("a.mml", lambda: on_ports(64, "c%3000000"), "--to", "wav"),
    "tempos of 64 ports": (
        "a.mml",
        lambda: "/:999 /:500 t120 :/ :/;\n" + on_ports(64, "c"),
        "--to",
        "wav",
    ),
    "presets of a font": ("a.sf2", lambda: font_of_many_zones({}), "--to", "html"),
    "gaps of a font": ("a.sf2", lambda: font_of_many_zones({KEYS: span(0, 0)}), "--to", "html"),
}

# As above, with the larger size first.
SHAPES = {
    "game: notes": (10**6, "a.mabi", lambda n: "MML@" + "c&c8>d<" * (n // 3)),
    "game: parts": (20_000, "a.mabi", lambda n: "MML@" + "rc,c," * (n // 2)),
    "game: junk": (10**5, "a.mabi", lambda n: "MML@" + each(n, "c@{n}")),
    "game: projects": (10**4, "a.mml", lambda n: each(n, "[Channel{n}]\nc /* a */\n")),
    "game: written": (
        20_000,
        "a.mml",
        lambda n: each(n, "c%1{n} ")[: 8 * n].rpartition(" ")[0],
        "--to",
        "mabi",
    ),
    "PLAY: notes": (10**5, "a.play", lambda n: "t99c8." * n),
    "PLAY: statements": (10**5, "a.bas", lambda n: each(n, '{n} PLAY "C"\n')),
    "ABC: one line": (10**5, "a.abc", lambda n: "X:1\nK:C\n" + '"G"A>B|' * (n // 2)),
    "ABC: repeats": (10**5, "a.abc", lambda n: "X:1\nK:C\n" + "C|1D:|2E||" * (n // 3)),
    "ABC: bare endings": (10**4, "a.abc", lambda n: "X:1\nK:C\nC" + "|1" * n),
    "ABC: brackets": (10**5, "a.abc", lambda n: "X:1\nK:C\nC" + "[A:" * n),
    "ABC: voices": (10**4, "a.abc", lambda n: "X:1\nK:C\n" + each(n, "V:{n}\nC\n")),
    "ABC: tunes": (2000, "a.abc", lambda n: each(n, "X:{n}\nK:C\nC\n\n")),
    "ABC: overlays": (10**4, "a.abc", lambda n: "X:1\nK:C\n" + "C|D|\n&& E|F|\n" * n),
    "ABC: jumps": (10**4, "a.abc", lambda n: "X:1\nK:C\n" + "S!p!C!D.S.!|" * n, "--jumps"),
    "ABC: blank lines": (
        10**5,
        "a.abc",
        lambda n: "X:1\n" + "\nT:a\n" * n + "K:C\nC\n" + "\na\n" * n,
    ),
    "LOTRO: fractions": (10**4, "a.abc", lambda n: "Z:LOTRO\nK:C\n" + each(n, "C/{next} ")),
    "LOTRO: parts": (2000, "a.abc", lambda n: "Z:LOTRO\n" + each(n, "X:{n}\nK:C\n[C2-z]C\n")),
    "score: measures": (50_000, "a.xml", lambda n: score([note("C") + note("+E")] * n)),
    "score: one measure": (10**5, "a.xml", lambda n: score(note("C", 1, LOOSE_TIE) * n)),
    "score: an arpeggio": (20_000, "a.xml", lambda n: score(marked("+C", "<arpeggiate/>") * n)),
    "score: parts": (1500, "a.xml", lambda n: score(*[note("C")] * n)),
    "score: repeats": (20_000, "a.xml", lambda n: score([note("C") + repeat_end()] * n)),
    "score: directions": (50_000, "a.xml", lambda n: score([SWELL] * n)),
    "score: errors": (10**5, "a.xml", lambda n: score(note("C", "x") * n)),
    "score: blank lines": (60 * 2**20, "a.mxl", lambda n: mxl(score("\n" * n + note("C", "x")))),
    "score: blank start": (
        60 * 2**20,
        "a.mxl",
        lambda n: mxl(" \n" * (n // 2) + '<?xml version="1.0"?>' + score(note("C", "x"))),
    ),
    "one long line of MML": (1_000_000, "a.mml", lambda n: "c8 " * n),
    "long comment": (10**7, "a.mml", lambda n: "/*" + "x\n" * (n // 2) + "*/c"),
    "long run of blanks": (10**7, "a.mml", lambda n: "o" + " " * n + "c" + " " * n),
    "long number in MML": (10**7, "a.mml", lambda n: "c" + "9" * n),
    "many macros": (50_000, "a.mml", lambda n: each(n, "$m{n}_ = c; $m{n}_\n")),
    "many markers": (50_000, "a.mml", lambda n: "#marker 'é'\nc\n" * n),
    "many ties": (500_000, "a.mml", lambda n: "c&" * n),
    "one large chord": (200_000, "a.mml", lambda n: "[" + "cr" * n + "]" + "&" * n),
    "many errors in MML": (10**6, "a.mml", lambda n: "c5 " * n),
    "many warnings in MML": (500_000, "a.mml", lambda n: "@pc0 " * n),
    "one long line of MADI": (
        200_000,
        "a.madi",
        lambda n: "$MADI\n$TRACK\n" + "[D=1 N=C4 T=0]" * n,
    ),
    "long value in MADI": (10**7, "a.madi", lambda n: "$MADI\nBPM=" + "9" * n + " " * n),
    "long field in MADI": (
        10**7,
        "a.madi",
        lambda n: "$MADI\n$TRACK\n[N=" + "x" * n + "=" + " " * n + "]",
    ),
    "many unknown keys": (100_000, "a.madi", lambda n: "$MADI\n" + each(n, "K{n}=1\n")),
    "one long line of JSON": (200_000, "a.json", json_song),
    "long number in JSON": (10**7, "a.json", lambda n: '{"meta":{"ppq":' + "9" * n + "}}"),
    "many records in CSV": (
        500_000,
        "a.csv",
        lambda n: CSV_HEAD + "1,0,Program_c,0,1\n" * n + CSV_TAIL,
    ),
    "long text in CSV": (
        10**6,
        "a.csv",
        lambda n: CSV_HEAD + '1,0,Text_t,"' + 'a""\\101' * n + '"\n' + CSV_TAIL,
    ),
    "many damaged bytes": (10**6, "a.mid", lambda n: smf(b"\0\x90\xff\xff" * n)),
    "many stuck notes to MML": (50_000, "a.mid", lambda n: smf(b"\1\x90\x3c\1" * n), "--to", "mml"),
    "many stuck notes mended": (
        200_000,
        "a.mid",
        lambda n: smf(b"\1\x90\x3c\1" * n),
        "--fix-notes",
        "-O",
    ),
    "many tracks": (60_000, "a.mid", lambda n: smf(b"\0\x90\x3c\1", n), "--to", "madi"),
    "many tracks split": (
        3000,
        "a.mid",
        lambda n: smf(b"\0\x90\x3c\1\1\x3c\0" * 20, n),
        "--split=tracks",
    ),
    "one long melody": (100_000, "a.midilc", lambda n: "play(Cs" + "+Cs" * n + ");"),
    "many statements": (
        40_000,
        "a.midilc",
        lambda n: "Sequence s;" + "s = s + C;" * n + "play(s);",
    ),
    "many functions": (10_000, "a.midilc", lambda n: each(n, "Void f{n}() {{ }}") + "play(C);"),
    "many errors in MIDILC": (50_000, "a.midilc", lambda n: each(n, "x{n};\n")),
    "many rules": (10_000, "a.mac", lambda n: each(n, "event.pitch == {n} {{ x = {n}; }}\n")),
    "long string in a filter": (10**6, "a.mac", lambda n: 'true { x = "' + "a" * n + '"; }'),
    "long line of TOML": (10**6, "midic.toml", lambda n: "seed = " + "9" * n),
}

# Their size, and the flags for a size. Each joins copies of one song.
JOINS = {
    "songs appended": (1000, lambda n: ["--append=a.mml"] * n),
    "songs overlaid": (200, lambda n: ["--overlay=a.mml"] * n),
}
JOINED = "t90 @pc5 @vl90 l16 " + "cdefgab<c> " * 40 + "; @ch10 l8 " + "cd" * 80


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def measure(name, make, *flags):
    """CPU seconds, peak megabytes, and the first line of the result."""
    with tempfile.TemporaryDirectory() as folder:
        # Written by another process, because the peak of ours would count toward its child's.
        if os.fork() == 0:
            content = make()
            Path(folder, name).write_bytes(
                content.encode() if isinstance(content, str) else content
            )
            os._exit(0)
        os.wait()
        Path(folder, "note.mml").write_text("c")
        Path(folder, "programs.mml").write_text(EVERY_PROGRAM)
        inputs = {
            "a.mac": ["note.mml", "--filter", name],
            "a.sf2": ["programs.mml", "--soundfont", name],
            "midic.toml": ["note.mml"],
        }.get(name, [name])
        with open(Path(folder, "log"), "w+", encoding="utf-8") as log:
            child = subprocess.Popen(
                [MIDIC, *inputs, *flags, "-o", "out"], cwd=folder, stderr=log, preexec_fn=cap
            )
            _, child.returncode, usage = os.wait4(child.pid, 0)
            log.seek(0)
            said = "KILLED" if os.WIFSIGNALED(child.returncode) else log.readline().strip()
    return (
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / 1024,
        said.partition(" ")[2][:80] or said or "ok",
    )


def main(words):
    def wanted(rows):
        return (
            (name, row)
            for name, row in rows.items()
            if not words or any(word in name for word in words)
        )

    for title, row in wanted(PAST_A_LIMIT):
        seconds, megabytes, said = measure(*row)
        print(f"{title:<26}{seconds:5.1f} s {megabytes:5.0f} MB  {said}")
    for title, (size, name, make, *flags) in wanted(SHAPES):
        small, large = (
            measure(name, lambda n=n, make=make: make(n), *flags) for n in (size // 10, size)
        )
        report_growth(title, small, large)
    for title, (size, flags) in wanted(JOINS):
        report_growth(
            title, *(measure("a.mml", lambda: JOINED, *flags(n)) for n in (size // 10, size))
        )


def report_growth(title, small, large):
    growth = f"{large[0] / small[0]:4.1f}x time {large[1] / small[1]:4.1f}x memory"
    print(f"{title:<26}{large[0]:5.1f} s {large[1]:5.0f} MB  {growth}  {large[2][:56]}")


if __name__ == "__main__":
    main(sys.argv[1:])
