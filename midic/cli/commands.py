"""The names of the commands, and the rule that `build` is meant where none is typed."""

# Each lives in the module of its name, which is imported only when it is needed.
COMMANDS = ("build", "play", "check", "show", "diff", "test", "lsp")
_OWN_FLAGS = ("-h", "--help", "--version", "--formats", "--install-completion", "--show-completion")


def with_command(arguments: list[str]) -> list[str]:
    """The arguments, with `build` put first if they name no command."""
    if arguments and arguments[0] not in COMMANDS + _OWN_FLAGS:
        return ["build", *arguments]
    return arguments


def plain_build(arguments: list[str]) -> tuple[str, str | None, str | None] | None:
    """The input, `-o` and `--to` of a build that has nothing else, and so can do without typer."""
    words = iter(arguments)
    if next(words, None) != "build":
        return None
    given: dict[str, str] = {}
    for word in words:
        name, value = (word, next(words, "")) if word in ("-o", "--to") else ("input", word)
        if name in given or not value or (value[0] == "-" and value != "-"):
            return None
        given[name] = value
    return (given["input"], given.get("-o"), given.get("--to")) if "input" in given else None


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
