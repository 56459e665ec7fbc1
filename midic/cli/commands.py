"""The names of the commands, and the rule that `build` is meant where none is typed."""

import re

from midic.compat.old_names import keep_old_names

# Each lives in the module of its name, which is imported only when it is needed.
COMMANDS = ("build", "play", "check", "show", "diff", "test", "lsp")
_OWN_FLAGS = (
    "-h",
    "--help",
    "--version",
    "--formats",
    "--json",
    "--install-completion",
    "--show-completion",
)


def with_command(arguments: list[str]) -> list[str]:
    """The arguments, with `build` put first if they name no command."""
    if arguments and arguments[0] not in COMMANDS + _OWN_FLAGS:
        return ["build", *arguments]
    return arguments


def plain_form(arguments: list[str]) -> tuple[str, str | None, str | None, int | None] | None:
    """The input, `-o`, `--to` and `-j` of a build that has nothing else, and so needs no typer."""
    words = iter(arguments)
    if next(words, None) != "build":
        return None
    given: dict[str, str] = {}
    for word in words:
        if word in ("-o", "--to", "-j"):
            name, value = word, next(words, "")
        else:
            name, value = ("-j", word[2:]) if word.startswith("-j") else ("input", word)
        if name in given or not value or (value[0] == "-" and value != "-"):
            return None
        given[name] = value
    jobs = given.get("-j")
    if "input" not in given or (jobs and not re.fullmatch("[1-9][0-9]{0,3}", jobs)):
        return None
    return given["input"], given.get("-o"), given.get("--to"), int(jobs) if jobs else None


def with_globs_expanded(arguments: list[str]) -> list[str]:
    """For Windows, whose shells leave that to the program. What matches nothing stays as it is."""
    from glob import glob

    expanded = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        is_pattern = (
            ("*" in argument or "?" in argument) and before != "--arg" and argument[0] != "-"
        )
        # Brackets are common in file names, and mean nothing in a Windows pattern.
        matches = sorted(glob(argument.replace("[", "[[]"))) if is_pattern else []
        expanded += matches or [argument]
    return expanded


keep_old_names(__name__)
