"""The names that earlier releases had in a module, and that now live elsewhere."""

import sys

OLD_NAMES = {
    "midic.backends.mabi.lengths": {
        "Filler": "midic.backends.mabi.lengths:LengthSpeller",
        "Piece": "midic.backends.mabi.lengths:WrittenLength",
    },
    "midic.cli.build": {"Result": "midic.cli.building:Result"},
    "midic.cli.flags": {"GameScores": "midic.cli.flags:OtherOutputs"},
    "midic.compare.items": {"items_by_track": "midic.compat.retired:items_by_track"},
    "midic.compare.unmatched": {"whatever_the_layout": "midic.compat.retired:whatever_the_layout"},
    "midic.ir.garbage_collector": {"leave_until_exit": "midic.project.exiting:leave_until_exit"},
    "midic.frontends.game_mml.sections": {
        "add_metre": "midic.frontends.game_mml.conductor:add_metre",
        "add_title": "midic.frontends.game_mml.conductor:add_title",
    },
    "midic.frontends.mml.expansion": {"Piece": "midic.frontends.mml.expansion:CopiedText"},
    "midic.frontends.play.performer": {"Band": "midic.frontends.play.performer:Performer"},
    "midic.intake.excerpt": {"Piece": "midic.intake.excerpt:SourceFragment"},
    "midic.passes.macchiato.functions": {
        "literal_value": "midic.passes.macchiato.literals:literal_value"
    },
    "midic.passes.macchiato.lexer": {"VOCABULARY": "midic.compat.retired:VOCABULARY"},
    "midic.passes.macchiato.runtime": {"returned": "midic.compat.retired:returned"},
    "midic.project.backups": {"mark_as_own": "midic.project.own_outputs:mark_as_own"},
    "midic.project.discovery": {"GOLDEN_FOLDER": "midic.project.golden_files:GOLDEN_FOLDER"},
    "midic.project.golden": {
        "golden_path": "midic.compat.retired:golden_path",
        "orphans": "midic.compat.retired:orphans",
    },
    "midic.scripting.machine": {
        "Node": "midic.scripting.tracer:Node",
        "deeper": "midic.scripting.calls:deeper",
        "division": "midic.scripting.division:division",
        "entering": "midic.scripting.calls:entering",
        "quotient": "midic.scripting.division:quotient",
        "remainder": "midic.scripting.division:remainder",
    },
}


def keep_old_names(module: str) -> None:
    """Each module in the table ends with this call. A name is looked up only when it is used."""

    def find(name: str) -> object:
        if name not in OLD_NAMES[module]:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        from pkgutil import resolve_name

        return resolve_name(OLD_NAMES[module][name])

    vars(sys.modules[module])["__getattr__"] = find
