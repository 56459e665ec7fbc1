"""A command's help: its flags in groups, each in full, whatever the terminal's width."""

from collections import defaultdict
from typing import Any

from typer.core import TyperCommand

from midic.driver.options import READING, SOURCE_FORMAT, TRANSFORMING

_FIRST_GROUP = "Options"
_WIDEST_FLAG = 26
# These commands take most of build's flags, which would bury their own.
_POINT_TO_BUILD = ("check", "show", "diff", "test")
_OF_BUILD = {option.group for option in (SOURCE_FORMAT, *READING, *TRANSFORMING)}
_SEE_BUILD = (
    "The flags that read and change a song, such as --from, --transpose and --filter, work here"
    " too. midic build --help lists them."
)


class GroupedHelp(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
        for parameter in self.get_params(ctx):
            help = getattr(parameter, "help", None) or ""
            if parameter.param_type_name == "argument":
                groups["Arguments"].append((parameter.metavar or "", help))
            else:
                group = getattr(parameter, "rich_help_panel", None) or _FIRST_GROUP
                groups[group].append((_spelling(parameter), help))
        left_out = _OF_BUILD if self.name in _POINT_TO_BUILD else ()
        for title, rows in groups.items():
            if title not in left_out:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=_WIDEST_FLAG)
        if left_out:
            formatter.write_paragraph()
            formatter.write_text(_SEE_BUILD)


def _spelling(flag: Any) -> str:
    names = ", ".join([*sorted(flag.opts, key=len), *flag.secondary_opts])
    return f"{names} {flag.metavar}" if flag.metavar else names
