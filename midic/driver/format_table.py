"""The table of formats, with their options."""

from typing import Any

from midic.driver import values
from midic.driver.format import Format, Functions
from midic.driver.option import Option, in_group, lenient_switch, on_or_off
from midic.intake.files import path_in


def _row(name: str, *extensions: str, **facts: Any) -> Format:
    """`facts` are fields of Functions and of Format."""
    functions = Functions(*(facts.pop(field, None) for field in Functions._fields))
    frontend, backend = (
        function and function.partition(":")[0].split(".", 2)[2]
        for function in (functions.read, functions.write)
    )
    return Format(name, extensions, frontend, backend, functions=functions, **facts)


def _dialect(name: str, *extensions: str, **facts: Any) -> Format:
    usual = {
        "outline": "midic.frontends.game_mml.outline:outline",
        "holds": ("tempo change", "time signature", "track name", "program change", "controller"),
        "in_folders": bool(extensions),
    }
    return _row(name, *extensions, has_origins=True, is_mml=True, **usual | facts)


_MADI_HOLDS = ("tempo change", "key signature", "track name")
_MML_HOLDS = (
    *("controller", "program change", "pitch bend", "tempo change", "time signature"),
    *("track name", "copyright notice", "marker", "key signature", "lyric", "text event"),
    *("cue point", "instrument name", "sysex message", "port"),
    *("channel pressure event", "poly pressure event"),
)
_SCORE_HOLDS = (
    *("tempo change", "time signature", "key signature", "track name", "lyric"),
    *("copyright notice", "program change", "controller"),
)

_MIDI_OPTIONS = in_group(
    "MIDI files (--to mid)",
    lenient_switch(
        "running_status",
        "Leave out repeated status bytes (the default), or write them all.",
        has_opposite=True,
    ),
    Option(
        "smf_format",
        values.in_range(0, 1),
        "0 merges all tracks; 1 splits a format-0 file by channel.",
        "0|1",
    ),
)
_SOUNDFONT, _NO_SOURCE = in_group(
    "The player and audio files (--to html, wav, flac, ogg, mp3)",
    Option(
        "soundfont",
        values.unless_empty(values.path),
        "The instruments: an SF2 or SF3 file, auto to find one, or none.",
        "FILE|auto|none",
        is_for_settings=False,
    ),
    on_or_off("no_source", "Leave the source out of the page."),
)
_TUNE, _PLAIN, _JUMPS = in_group(
    "ABC and MusicXML",
    Option(
        "tune",
        values.tune,
        "Of a tunebook, only tune X:N.",
        "N",
    ),
    lenient_switch("plain", "Only the written notes: no chords or ornaments."),
    on_or_off(
        "jumps",
        "Follow D.C., D.S., coda and fine (by default only in MusicXML), or do not.",
        has_opposite=True,
    ),
)


def _audio(name: str, write: str) -> Format:
    return _row(name, f".{name}", write=write, binary=True, write_options=(_SOUNDFONT,))


MIDI = _row(
    "mid",
    *(".mid", ".midi", ".smf", ".kar", ".rmi"),
    read="midic.frontends.smf:read",
    write="midic.backends.smf:write",
    binary=True,
    signature=r"^(MThd|RIFF)|MThd\0\0\0",
    write_options=_MIDI_OPTIONS,
)
FORMATS = (
    MIDI,
    _row("rmi", ".rmi", write="midic.backends.rmi:write", binary=True, write_options=_MIDI_OPTIONS),
    _row(
        "mml",
        ".mml",
        read="midic.frontends.mml:read",
        scan="midic.frontends.mml:scan",
        outline="midic.frontends.mml.outline:outline",
        write="midic.backends.mml:write",
        guess_stranger="midic.frontends.mml.other_dialects:guess_stranger",
        has_origins=True,
        in_folders=True,
        holds=_MML_HOLDS,
        needs_notes=True,
        is_mml=True,
        read_options=in_group(
            "MML",
            Option(
                "include",
                values.paths("folders"),
                "Also look here for #include files.",
                "DIR",
                repeats=True,
                short_flag="-I",
                locate=path_in,
            ),
        ),
    ),
    _dialect(
        "mabi",
        ".mabi",
        read="midic.frontends.game_mml.mabi:read",
        write="midic.backends.mabi:write",
        signature="^mml@",
        telling_line="mml@",
        holds=("tempo change",),
        options_are_for="game scores",
        write_options=in_group(
            "Game scores (--to mabi)",
            Option(
                "chars",
                values.part_limits,
                "The limit of each part (default 1200,800,500).",
                "N,N,N",
            ),
            lenient_switch("solo", "Reduce the song to one score."),
            lenient_switch("fit", "End the song where the parts are full."),
            lenient_switch("mobile", "Write for Mabinogi Mobile."),
        ),
    ),
    _dialect("mmi", ".mmi", read="midic.frontends.game_mml.mmi:read", signature=r"^\[mml-score\]"),
    _dialect("mms", ".mms", read="midic.frontends.game_mml.mms:read", signature=r"^\[mms-file\]"),
    _dialect(
        "3mle",
        read="midic.frontends.game_mml.three_ml:read",
        signature=r"^\[(settings|channel[0-9]+)\]",
    ),
    _dialect(
        "ms2mml",
        ".ms2mml",
        read="midic.frontends.game_mml.ms2mml:read",
        signature=r"^(<\?xml[^>]*>\s*)?<ms2",
    ),
    _dialect("archeage", read="midic.frontends.game_mml.archeage:read", holds=("tempo change",)),
    _dialect(
        "play",
        *(".play", ".bas"),
        read="midic.frontends.play:read",
        outline="midic.frontends.play.outline:outline",
        ambiguous_extensions=(".bas",),
        telling_line=r'[0-9]*+[^\S\n]*+play[^\S\n]*+"',
        holds=("tempo change",),
    ),
    _row(
        "madi",
        ".madi",
        read="midic.frontends.madi.text:read",
        outline="midic.frontends.madi.outline:outline",
        write="midic.backends.madi.text:write",
        has_origins=True,
        signature=r"^\$madi",
        holds=_MADI_HOLDS,
        in_folders=True,
        needs_notes_in_tracks=True,
    ),
    _row(
        "midilc",
        *(".midilc", ".mlc", ".m"),
        read="midic.frontends.midilc:read",
        scan="midic.frontends.midilc:scan",
        outline="midic.frontends.midilc.outline:outline",
        has_origins=True,
        in_folders=True,
        ambiguous_extensions=(".m",),
        holds=("program change", "tempo change"),
        read_options=in_group(
            "MIDILC",
            Option(
                "link",
                values.paths("files"),
                "Add this file's functions and globals.",
                "FILE",
                repeats=True,
                locate=path_in,
            ),
        ),
    ),
    _row(
        "json",
        ".json",
        read="midic.frontends.madi.json:read",
        outline="midic.frontends.madi.outline:outline",
        write="midic.backends.madi.json:write",
        has_origins=True,
        signature=r'^\{\s*"',
        holds=_MADI_HOLDS,
        needs_notes_in_tracks=True,
    ),
    _row(
        "csv",
        ".csv",
        read="midic.frontends.csv:read",
        outline="midic.frontends.csv.outline:outline",
        write="midic.backends.csv:write",
        has_origins=True,
        signature=r'(?m)^"?0[\s",;]+0[\s",;]+header',
    ),
    _row(
        "abc",
        ".abc",
        read="midic.frontends.abc:read",
        pieces="midic.frontends.abc:pieces",
        outline="midic.frontends.abc.outline:outline",
        has_origins=True,
        signature="^%abc",
        telling_line=r"x:.*(?:\n.+){0,60}?\nk:",
        in_folders=True,
        holds=_SCORE_HOLDS,
        needs_notes=True,
        is_book=True,
        read_options=(_TUNE, _PLAIN, _JUMPS),
    ),
    _row(
        "lotro",
        ".abc",
        read="midic.frontends.abc.lotro:read",
        pieces="midic.frontends.abc.lotro:pieces",
        outline="midic.frontends.abc.outline:outline",
        owns="midic.frontends.abc.dialects:is_lotro",
        dialect_of="abc",
        has_origins=True,
        holds=("tempo change", "time signature", "key signature", "track name", "program change"),
        needs_notes=True,
        is_book=True,
        read_options=(_TUNE,),
    ),
    _row(
        "musicxml",
        *(".musicxml", ".mxl", ".xml"),
        read="midic.frontends.musicxml:read",
        owns="midic.frontends.musicxml.decoding:is_score",
        has_origins=True,
        signature=r"^pk\x03\x04|^(?=<)[\s\S]*?score-(part|time)wise",
        shared_extensions=(".xml",),
        in_folders_if_tested=True,
        holds=(*_SCORE_HOLDS, "port"),
        needs_notes=True,
        read_options=(_PLAIN, _JUMPS),
    ),
    _row("svg", ".svg", write="midic.backends.svg:write"),
    _row(
        "html",
        *(".html", ".htm"),
        write="midic.backends.html:write",
        is_player=True,
        write_options=(*_MIDI_OPTIONS, _SOUNDFONT, _NO_SOURCE),
    ),
    _audio("wav", "midic.backends.wav:write"),
    _audio("flac", "midic.backends.wav.compressed:write_flac"),
    _audio("ogg", "midic.backends.wav.compressed:write_ogg"),
    _audio("mp3", "midic.backends.wav.compressed:write_mp3"),
)
