"""The table of passes, in the order in which they run. Each is imported only when it is wanted."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple, cast

from midic.context import Context, Options
from midic.ir.song import Song

Transform = Callable[[Song, Context], Song]


class Pass(NamedTuple):
    # The module whose `run` makes a new song.
    module: str
    is_wanted: Callable[[Options], object]

    def load(self) -> Transform:
        return cast(Transform, import_module(self.module).run)


PASSES = (
    Pass("midic.passes.overlay", lambda options: options.overlay),
    Pass("midic.passes.append", lambda options: options.append),
    Pass(
        "midic.passes.choose_parts",
        lambda options: (
            options.channels + options.tracks + options.without_channels + options.without_tracks
        ),
    ),
    Pass("midic.passes.cut", lambda options: options.bars or options.seconds),
    Pass("midic.passes.set_tempo", lambda options: options.tempo),
    Pass("midic.passes.set_instruments", lambda options: options.instruments),
    Pass("midic.passes.bake_pedal", lambda options: options.bake_pedal),
    Pass("midic.passes.select", lambda options: options.keep is not None or options.drop),
    Pass("midic.passes.transpose", lambda options: options.transpose),
    Pass("midic.passes.rescale", lambda options: options.ppq),
    Pass("midic.passes.quantize", lambda options: options.quantize),
    Pass("midic.passes.fix_notes", lambda options: options.fix_notes),
    Pass("midic.passes.macchiato", lambda options: options.filters or options.arguments),
    Pass("midic.driver.optimizing", lambda options: options.optimize),
)
