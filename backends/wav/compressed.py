"""The sound as FLAC, Ogg Vorbis or MP3, by the package soundfile."""

import io
from array import array
from importlib.util import find_spec

from midic.backends.wav import rendered
from midic.backends.wav.mixing import FULL_SCALE
from midic.context import Context
from midic.diagnostics.extras import how_to_install
from midic.ir.song import Song


def write_flac(song: Song, context: Context) -> bytes:
    return _encoded(song, "FLAC", "PCM_16", context)


def write_ogg(song: Song, context: Context) -> bytes:
    return _encoded(song, "OGG", "VORBIS", context)


def write_mp3(song: Song, context: Context) -> bytes:
    return _encoded(song, "MP3", "MPEG_LAYER_III", context)


def _encoded(song: Song, format: str, subtype: str, context: Context) -> bytes:
    if find_spec("soundfile") is None:
        message = f"writing {format.lower()} needs the soundfile package"
        context.report.fail(message, help=how_to_install("sound"))
    try:
        import soundfile
    except OSError as error:
        context.report.fail(f"soundfile cannot start: {error}", help="install libsndfile")
    if format not in soundfile.available_formats():
        context.report.fail(f"this libsndfile cannot write {format.lower()}", help="update it")
    samples, rate, _ = rendered(song, context)
    output, second = io.BytesIO(), 2 * rate
    with soundfile.SoundFile(output, "w", rate, 2, subtype, format=format) as file:
        # A second at a time, since one large write to Ogg crashes libsndfile.
        for start in range(0, len(samples), second):
            context.on_progress("encoding", start / len(samples))
            block = samples[start : start + second]
            if format == "MP3":
                # Its encoder makes noise of whole numbers.
                floats = array("f", [sample / FULL_SCALE for sample in block])
                file.buffer_write(floats.tobytes(), "float32")
            else:
                file.buffer_write(block.tobytes(), "int16")
    return output.getvalue()
