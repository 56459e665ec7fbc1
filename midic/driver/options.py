"""Every option, gathered from the tables, and the one check of their values."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from midic.context import Options
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.driver import values
from midic.driver.formats import FORMATS, format_named, format_names
from midic.driver.option import Option, in_group, lenient_switch, on_or_off
from midic.driver.passes import EDITING, PASSES

# How an option was given.
Way = Literal["flag", "setting", "keyword"]


def _readable_format(name: str) -> str:
    format_named(name, "read")
    return name


def _each_once(options: Iterable[Option]) -> tuple[Option, ...]:
    return tuple({option.name: option for option in options}.values())


SOURCE_FORMAT, *FOR_ANY_INPUT = in_group(
    "Input",
    Option(
        "from",
        values.unless_empty(_readable_format),
        f"The input's format: {', '.join(format_names('read'))}.",
        "FORMAT",
        alias="source_format",
        further_keywords=("format",),
        is_for_settings=False,
    ),
    Option(
        "seed",
        values.seed,
        "Where random numbers start (default 0).",
        "N",
        parse_flag=values.whole("a whole number"),
        parse_keyword=values.any_seed,
    ),
    Option(
        "encoding",
        values.encoding,
        "The encoding of text that is not UTF-8, such as cp932.",
        "NAME",
        parse_keyword=values.unless_empty(values.encoding),
    ),
)
LIMITS = in_group(
    "Limits and diagnostics",
    Option(
        "max_events",
        values.ceiling,
        f"Refuse a song of more events (default {MAX_EVENTS:,}).",
        "N",
        is_for_settings=False,
    ),
    Option(
        "max_steps",
        values.ceiling,
        f"Stop a script after this many loop rounds and calls (default {MAX_STEPS:,}).",
        "N",
        is_for_settings=False,
    ),
    lenient_switch("strict", "Treat most warnings as errors."),
    Option(
        "ignore",
        values.warning_names,
        "Hide the warnings of this name, or all.",
        "NAME",
        example="bar-check",
        repeats=True,
    ),
    Option(
        "fail_on",
        values.warning_names,
        "Treat the warnings of this name, or all, as errors.",
        "NAME",
        example="bar-check",
        repeats=True,
    ),
)
NO_CONFIG = on_or_off("no_config", "Ignore any midic.toml.", group="Input", is_for_settings=False)
SPLIT = Option(
    "split",
    values.one_of("tracks", "channels", "programs"),
    "Write a file for each of the tracks, channels or programs (build only).",
    "UNIT",
    group=EDITING,
    is_for_settings=False,
)

# Those that belong to no one stage, and those of each kind of stage.
GENERAL = (*FOR_ANY_INPUT, *LIMITS)
READING = _each_once(option for format in FORMATS for option in format.read_options)
TRANSFORMING = _each_once(option for row in PASSES for option in row.options)
WRITING = _each_once(option for format in FORMATS for option in format.write_options)
OPTIONS = (SOURCE_FORMAT, *GENERAL, *READING, *TRANSFORMING, SPLIT, *WRITING, NO_CONFIG)

_BY_SPELLING = {spelling: option for option in OPTIONS for spelling in option.spellings}
_FIELDS = frozenset(Options._fields)


class BadValues(ValueError):
    def __init__(self, problems: dict[str, str]) -> None:
        super().__init__("; ".join(f"{name}: {problem}" for name, problem in problems.items()))
        # By the spelling that was given.
        self.problems = problems


def option_named(spelling: str) -> Option | None:
    return _BY_SPELLING.get(spelling.replace("-", "_"))


def checked(given: Mapping[str, Any], way: Way = "keyword") -> dict[str, Any]:
    """The values as the stages want them, by field. `given` has any spelling of known options."""
    fields: dict[str, Any] = {}
    spellings: dict[str, str] = {}
    problems: dict[str, str] = {}
    for spelling, value in given.items():
        option = _BY_SPELLING[word := spelling.replace("-", "_")]
        special = {"flag": option.parse_flag, "keyword": option.parse_keyword}.get(way)
        if value is None and not special:
            continue
        try:
            if (earlier := spellings.setdefault(option.field, word)) != word:
                raise ValueError(f"it means the same as {earlier}; give only one of them")
            fields[option.field] = (special or option.parse)(value)
        except ValueError as error:
            problems[spelling] = str(error)
    if problems:
        raise BadValues(problems)
    return fields


def as_options(fields: Mapping[str, Any]) -> Options:
    """Makes a record of values that `checked` has given. Any other key is left out."""
    further = (
        (option.field, fields.get(option.field, option.default))
        for option in OPTIONS
        if option.field not in _FIELDS
    )
    own = {name: value for name, value in fields.items() if name in _FIELDS}
    return Options(**own, further=tuple(pair for pair in further if pair[1] is not None))


def resolve(given: Mapping[str, Any]) -> Options:
    """Makes a record of Python's keywords. Raises ValueError for a bad value, or a conflict."""
    options = as_options(checked(given))
    if conflict := options.conflict():
        raise ValueError(conflict)
    return options
