"""A command's help: its flags in groups, each in full, whatever the terminal's width."""

from collections import defaultdict
from typing import Any

from typer.core import TyperCommand

_FIRST_GROUP = "Options"
_WIDEST_FLAG = 26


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
        for title, rows in groups.items():
            with formatter.section(title):
                formatter.write_dl(rows, col_max=_WIDEST_FLAG)


def _spelling(flag: Any) -> str:
    names = ", ".join([*sorted(flag.opts, key=len), *flag.secondary_opts])
    return f"{names} {flag.metavar}" if flag.metavar else names
