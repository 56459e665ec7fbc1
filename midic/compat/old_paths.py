"""The module paths of earlier releases, which still import, and pickles that name them load.

This file is read only after an import below `midic` has found nothing else.
"""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType

# The module's new path; or, for one that was split up, the new home of each of its names.
OLD_PATHS: dict[str, str | dict[str, str]] = {
    "midic.cli.deferred_imports": {"import_deferring": "midic.compat.retired:import_deferring"},
    "midic.cli.flag_values": "midic.compat.flag_values",
    "midic.collector": "midic.ir.garbage_collector",
    "midic.compare.leftovers": "midic.compare.unmatched",
    "midic.csv_records": "midic.ir.csv_records",
    "midic.describe": "midic.views.describe",
    "midic.driver.transform_options": "midic.compat.transform_options",
    "midic.encoding": "midic.intake.encoding",
    "midic.files": "midic.intake.files",
    "midic.formats": "midic.driver.formats",
    "midic.frontends.midilc.stage": "midic.frontends.midilc.built_ins",
    "midic.frontends.play.band": "midic.frontends.play.performer",
    "midic.instruments": "midic.ir.instruments",
    "midic.kinds": "midic.ir.event_kinds",
    "midic.layout": {
        "in_playing_order": "midic.ir.track_layout:in_playing_order",
        "in_smf_format": "midic.playback.smf_formats:in_smf_format",
        "on_one_timeline": "midic.ir.track_layout:on_one_timeline",
    },
    "midic.limits": "midic.diagnostics.limits",
    "midic.mido_bridge": {
        "from_mido": "midic.ir.song:Song.from_mido",
        "to_mido": "midic.compat.retired:to_mido",
    },
    "midic.notes": "midic.ir.notes",
    "midic.old_names": "midic.compat.old_names",
    "midic.old_paths": "midic.compat.old_paths",
    "midic.overview": "midic.views.overview",
    "midic.passes.retime": {
        "quantize": "midic.passes.quantize:quantize",
        "rescale": "midic.passes.rescale:rescale",
    },
    "midic.pipeline": "midic.driver.pipeline",
    "midic.project.origins": {
        "Compiled": "midic.project.comparison:Compiled",
        "find_origins": "midic.compat.retired:find_origins",
    },
    "midic.render": "midic.diagnostics.display",
    "midic.retired": "midic.compat.retired",
    "midic.song": "midic.ir.song",
    "midic.source": "midic.intake.source",
    "midic.systems": "midic.views.rows",
    "midic.text": "midic.intake.song_text",
    "midic.theory": "midic.ir.pitches_and_keys",
    "midic.timing": "midic.ir.timing",
    "midic.wording": "midic.diagnostics.wording",
}


def find_old_path(name: str) -> ModuleSpec | None:
    return ModuleSpec(name, _Forwarder()) if name in OLD_PATHS else None


class _Forwarder(Loader):
    def exec_module(self, module: ModuleType) -> None:
        home = OLD_PATHS[module.__name__]
        if isinstance(home, str):
            # The very same module, so that a change through either path shows through both.
            sys.modules[module.__name__] = import_module(home)
        else:
            vars(module).update({name: resolve_name(path) for name, path in home.items()})
