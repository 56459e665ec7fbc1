"""The names of the commands, and the rule that `build` is meant where none is typed."""

# Each lives in the module of its name, which is imported only when it is needed.
COMMANDS = ("build", "check", "show", "diff", "test")
_OWN_FLAGS = ("-h", "--help", "--version", "--install-completion", "--show-completion")


def with_command(arguments: list[str]) -> list[str]:
    """The arguments, with `build` put first if they name no command."""
    if arguments and arguments[0] not in COMMANDS + _OWN_FLAGS:
        return ["build", *arguments]
    return arguments
