"""The stages in order: frontend, passes, backend."""

from midic.context import Context
from midic.diagnostics.limits import too_many_events
from midic.diagnostics.wording import quote
from midic.driver.formats import (
    MIDI,
    Format,
    format_named,
    format_names,
    format_of_content,
    format_of_path,
)
from midic.ir.garbage_collector import collector_eased
from midic.ir.song import Song, count_events


def read_song(data: bytes, name: str, context: Context) -> Song:
    with collector_eased():
        song = input_format(data, name, context).reader()(data, name, context)
    return _checked(song, context)


def run_passes(song: Song, context: Context) -> Song:
    """The passes that the options ask for, in their order. Each is imported only then."""
    options, report = context.options, context.report
    with collector_eased():
        if options.keep is not None or options.drop:
            from midic.passes.select import select

            song = select(song, options.keep, options.drop)
        if options.transpose:
            from midic.passes.transpose import transpose

            song = transpose(song, options.transpose, report)
        if options.ppq:
            from midic.passes.retime import rescale

            song = rescale(song, options.ppq, report)
        if options.quantize:
            from midic.passes.retime import quantize

            song = quantize(song, options.quantize, report)
        if options.fix_notes:
            from midic.passes.fix_notes import fix_notes

            song = fix_notes(song)
        for name in options.filters:
            from midic.passes.macchiato import apply_filter

            song = apply_filter(song, name, context)
        for name in sorted(context.unread_arguments):
            report.warn(f"no filter takes the argument {quote(name)}")
        if options.optimize:
            song = _optimized(song, context)
    return _checked(song, context)


def _optimized(song: Song, context: Context) -> Song:
    from midic.ir.track_layout import in_smf_format
    from midic.passes.optimize import optimize, summary

    def tell(name: str, before: Song, after: Song) -> None:
        write = MIDI.writer()
        saved = len(write(before, context)) - len(write(after, context))
        context.on_print(f"{context.report.file}: {name}: {summary(before, after, saved)}")

    # What running status saves depends on the layout that will be written.
    if context.options.smf_format is not None:
        song = in_smf_format(song, context.options.smf_format)
    return optimize(song, tell if context.options.verbose else None)


def write_song(song: Song, format: Format, context: Context) -> bytes:
    with collector_eased():
        data = format.writer()(song, context)
    context.report.check()
    return data


def _checked(song: Song, context: Context) -> Song:
    if count_events(song) > context.options.max_events:
        context.report.error(too_many_events(context.options.max_events))
    context.report.check()
    return song


def input_format(data: bytes, name: str, context: Context) -> Format:
    if context.options.source_format:
        return format_named(context.options.source_format, "read")
    format = format_of_path(name)
    if format is None or not format.can("read"):
        format = format_of_content(data)
    if format is None:
        known = ", ".join(format_names("read"))
        context.report.fail("cannot tell what format this is", help=f"pass --from one of {known}")
    return format
