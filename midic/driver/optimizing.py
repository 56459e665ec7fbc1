"""`-O` as the driver runs it: the passes know no writer, and `-v` counts the bytes of one."""

from midic.context import Context
from midic.driver.formats import MIDI
from midic.ir.song import Song
from midic.passes.optimize import optimize, summary
from midic.playback.smf_formats import in_smf_format


def run(song: Song, context: Context) -> Song:
    def tell(name: str, before: Song, after: Song) -> None:
        write = MIDI.writer()
        saved = len(write(before, context)) - len(write(after, context))
        file = f"{context.report.file}: " if context.report.file else ""
        context.on_print(f"{file}{name}: {summary(before, after, saved)}")

    # What running status saves depends on the layout that will be written.
    if context.options.smf_format is not None:
        song = in_smf_format(song, context.options.smf_format, context.report)
    return optimize(song, tell if context.options.verbose else None)
