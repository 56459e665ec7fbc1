"""The flags that commands share, in groups. They are made from the driver's tables."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

from midic.cli.console import STYLES
from midic.compat.old_names import keep_old_names
from midic.driver import options
from midic.driver.formats import format_named
from midic.driver.option import Option
from midic.driver.passes import EDITING

Jobs = Annotated[
    int | None,
    typer.Option("-j", "--jobs", min=1, metavar="N", help="Use N cores (default: all)."),
]
Affected = Annotated[
    bool,
    typer.Option(
        "--affected", help="Take PATH... for edited files, and find the songs here that use them."
    ),
]


def _flag(kind: Any, group: str, *names: str, **more: Any) -> Any:
    return Annotated[
        kind | None, typer.Option(*names, rich_help_panel=group, show_default=False, **more)
    ]


def _flag_for(option: Option) -> Any:
    """typer only gathers the words. `with_flags` has them checked."""
    kind = bool if option.metavar is None else list[str] if option.repeats else str
    opposite = f"/--no-{option.flag[2:]}" if option.has_opposite else ""
    names = filter(None, (option.short_flag, option.flag + opposite))
    return _flag(kind, option.group, *names, metavar=option.metavar, help=option.help)


def _group(members: Iterable[Option], **own: Any) -> type:
    """A class whose annotations are the flags, each under the name of its field."""
    flags = {option.field: _flag_for(option) for option in members}
    return type("Flags", (), {"__annotations__": flags | own})


def _style(name: str | None) -> str | None:
    if name is not None and name not in STYLES:
        raise typer.BadParameter(f"choose from {', '.join(STYLES)}")
    return name


_EDITS = [option for option in options.TRANSFORMING if option.group == EDITING]
# `show` has flags of its own by these names, which choose what is drawn.
_EXCERPTS = [option for option in _EDITS if option.name in ("channel", "bars")]
_FOR_THE_PLAYER = format_named("html", "write").write_options

Reading = _group(
    [options.SOURCE_FORMAT, *options.FOR_ANY_INPUT, options.NO_CONFIG, *options.READING]
)
Excerpts = _group(_EXCERPTS)
Editing = _group(option for option in _EDITS if option not in _EXCERPTS)
Passes = _group(option for option in options.TRANSFORMING if option not in _EDITS)
ForThePage = _group(_FOR_THE_PLAYER)
Writing = _group([options.SPLIT, *_FOR_THE_PLAYER])
OtherOutputs = _group(option for option in options.WRITING if option not in _FOR_THE_PLAYER)
Reporting = _group(
    options.LIMITS,
    diagnostics=_flag(
        str,
        options.LIMITS[0].group,
        "--diagnostics",
        metavar="text|json|github",
        callback=_style,
        help="Write errors for people, as lines of JSON, or as workflow annotations.",
    ),
)

keep_old_names(__name__)
