"""The names that earlier releases had in a module, and that now live elsewhere.

A name with a dot is a member that has left its class.
"""

import sys

OLD_NAMES = {
    "midic.backends.mabi.lengths": {
        "Filler": "midic.backends.mabi.lengths:LengthSpeller",
        "Piece": "midic.backends.mabi.lengths:WrittenLength",
    },
    "midic.backends.wav": {"recordings": "midic.compat.recordings:recordings"},
    "midic.backends.wav.fluidsynth": {
        "Fluidsynth.compressed": "midic.compat.recordings:compressed"
    },
    "midic.cli.build": {"Result": "midic.cli.building:Result"},
    "midic.cli.commands": {"plain_build": "midic.compat.retired:plain_build"},
    "midic.cli.flags": {"GameScores": "midic.cli.flags:OtherOutputs"},
    "midic.compare.items": {"items_by_track": "midic.compat.retired:items_by_track"},
    "midic.compare.matching": {"pair_up": "midic.compat.comparing:pair_up"},
    "midic.compare.records": {"records_of": "midic.compat.comparing:records_of"},
    "midic.compare.shifts": {
        "Alignment": "midic.compat.comparing:Alignment",
        "Explanation": "midic.compat.comparing:Explanation",
        "explain_by_shifts": "midic.compat.comparing:explain_by_shifts",
    },
    "midic.compare.unmatched": {"whatever_the_layout": "midic.compat.retired:whatever_the_layout"},
    "midic.diagnostics": {"Report.advise": "midic.compat.unnamed_warnings:advise"},
    "midic.ir.garbage_collector": {"leave_until_exit": "midic.project.exiting:leave_until_exit"},
    "midic.frontends.abc.directives": {"directive_in": "midic.compat.abc_changes:directive_in"},
    "midic.frontends.abc.field_reader": {"FieldReader.conduct": "midic.compat.abc_changes:conduct"},
    "midic.frontends.abc.fields": {"Advisory": "midic.compat.unnamed_warnings:Advisory"},
    "midic.frontends.abc.notation": {"Notation.change": "midic.compat.abc_changes:change"},
    "midic.frontends.abc.score": {
        "COMMON_TIME": "midic.score.time:COMMON_TIME",
        "Ratio": "midic.score.time:Ratio",
        "Change": "midic.compat.abc_changes:Change",
        "Command.name": "midic.compat.abc_changes:name",
        "Command.value": "midic.compat.abc_changes:value",
        "Command.__iter__": "midic.compat.abc_changes:iterate",
        "Command.__getitem__": "midic.compat.abc_changes:field_at",
        "Command._replace": "midic.compat.abc_changes:replace",
    },
    "midic.frontends.game_mml.sections": {
        "add_metre": "midic.frontends.game_mml.conductor:add_metre",
        "add_title": "midic.frontends.game_mml.conductor:add_title",
    },
    "midic.frontends.mml.expansion": {"Piece": "midic.frontends.mml.expansion:CopiedText"},
    "midic.frontends.play.performer": {"Band": "midic.frontends.play.performer:Performer"},
    "midic.intake.excerpt": {"Piece": "midic.intake.excerpt:SourceFragment"},
    "midic.ir.song": {"RECORDINGS": "midic.compat.recordings:RECORDINGS"},
    "midic.ir.timing": {"metre_of": "midic.ir.bars:metre_of"},
    "midic.passes.joining": {"join_all": "midic.compat.retired:join_all"},
    "midic.passes.macchiato.functions": {
        "literal_value": "midic.passes.macchiato.literals:literal_value"
    },
    "midic.passes.macchiato.lexer": {"VOCABULARY": "midic.compat.retired:VOCABULARY"},
    "midic.passes.macchiato.runtime": {"returned": "midic.compat.retired:returned"},
    "midic.playback.swallowing": {
        "Past": "midic.playback.swallowing:BeforeThePass",
        "hand_over": "midic.playback.swallowing:save_notes",
        "hand_over_between_voices": "midic.playback.swallowing:save_notes_between_voices",
    },
    "midic.project.backups": {"mark_as_own": "midic.project.own_outputs:mark_as_own"},
    "midic.project.discovery": {"GOLDEN_FOLDER": "midic.project.golden_files:GOLDEN_FOLDER"},
    "midic.project.golden": {
        "golden_path": "midic.compat.retired:golden_path",
        "orphans": "midic.compat.retired:orphans",
    },
    "midic.project.history.revision": {
        "Revision.contents": "midic.compat.retired:revision_contents"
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


class _OldMember:
    """Stands in a class for a method or property, which is imported only when it is used."""

    def __init__(self, home: str) -> None:
        self._home = home

    def __get__(self, instance: object, owner: type | None = None) -> object:
        from pkgutil import resolve_name

        return resolve_name(self._home).__get__(instance, owner)


def keep_old_names(module: str) -> None:
    """Each module in the table ends with this call. A name is looked up only when it is used."""

    def find(name: str) -> object:
        if name not in OLD_NAMES[module]:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        from pkgutil import resolve_name

        return resolve_name(OLD_NAMES[module][name])

    names = vars(sys.modules[module])
    names["__getattr__"] = find
    for name, home in OLD_NAMES[module].items():
        owner, _, member = name.rpartition(".")
        if owner:
            setattr(names[owner], member, _OldMember(home))
