"""`midic.toml`: the settings of the songs in a folder and below it."""

import os
import re
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from midic.context import Context, Options
from midic.diagnostics import CompileError, Invalid
from midic.diagnostics.warning_names import WarningPolicy
from midic.diagnostics.wording import did_you_mean, look_alike_help, quote
from midic.driver import values
from midic.driver.formats import format_of_path
from midic.driver.options import OPTIONS, BadValues, as_options, checked, option_named
from midic.intake.files import from_working_folder, path_in, read_dependency
from midic.intake.paths import absolute, seen_from
from midic.intake.source import Source

FILE_NAME = "midic.toml"
_EXCLUDE = "exclude"


class Config(NamedTuple):
    path: str
    # By the names of the fields of Options.
    settings: dict[str, Any]
    exclude: tuple[str, ...] = ()

    def excludes(self, path: str) -> bool:
        """A pattern with a slash is a path from here; one without matches a name at any depth."""
        if not self.exclude:
            return False
        from fnmatch import fnmatchcase

        parts = seen_from(os.path.dirname(self.path), path).split(os.sep)
        paths = ["/".join(parts[: depth + 1]) for depth in range(len(parts))]
        return any(
            fnmatchcase(name, pattern.removeprefix("./").strip("/"))
            for pattern in (*self.exclude, *(p[3:] for p in self.exclude if p.startswith("**/")))
            for name in (paths if "/" in pattern.rstrip("/") else parts)
        )


NO_CONFIG = Config("", {})


class Settings:
    """Gives each song its options: the flags, over those of the nearest midic.toml."""

    def __init__(self, flags: dict[str, Any]) -> None:
        # A flag outranks a setting even if it gives the default, which only this can tell.
        self.flags = {name: value for name, value in flags.items() if option_named(name)}
        # The options as the flags alone have them.
        self.given = as_options(self.flags)
        self.uses_config = not self.given.no_config
        self._by_folder: dict[str, Config] = {}

    def options_for(self, path: str) -> Options:
        format = format_of_path(path)
        # A MIDI file is most likely our own output, and must not be filtered twice.
        if format and format.binary and not self.given.source_format:
            return self._with_named_warnings(self.given, path)
        settings = self.config_for(path).settings
        if not settings:
            return self.given
        options = self._with_named_warnings(as_options(settings | self.flags), path)
        if self.given.bars or self.given.seconds:
            options = options._replace(bars=self.given.bars, seconds=self.given.seconds)
        return options._replace(include=self.given.include + as_options(settings).include)

    def policy_for(self, path: str) -> WarningPolicy:
        """For warnings about a file that is no song. Only the flag can make this strict."""
        options = self._with_named_warnings(self.given, path)
        return WarningPolicy(options.strict, options.ignore, options.fail_on)

    def policy_here(self) -> WarningPolicy:
        """For warnings about the run as a whole, which follow the working folder's settings."""
        return self.policy_for(FILE_NAME)

    def _with_named_warnings(self, options: Options, path: str) -> Options:
        """The flags add to `ignore` and `fail_on`, and have the last word on what they name."""
        try:
            stored = as_options(self.config_for(path).settings)
        except CompileError:
            # The songs that need the rest of the file report its mistakes.
            return options
        ignore, fail_on = self.given.ignore, self.given.fail_on
        return options._replace(
            ignore=ignore + tuple(name for name in stored.ignore if name not in fail_on),
            fail_on=fail_on + tuple(name for name in stored.fail_on if name not in ignore),
        )

    def flag_conflict(self) -> str | None:
        return self.given.conflict()

    def config_for(self, path: str) -> Config:
        """Raises CompileError if the file is faulty."""
        if path == "-" or not self.uses_config:
            return NO_CONFIG
        return self._nearest(os.path.dirname(absolute(path)), os.path.isabs(path))

    def files_read(self) -> set[str]:
        return {config.path for config in self._by_folder.values() if config.path}

    def _nearest(self, folder: str, is_absolute: bool) -> Config:
        if folder not in self._by_folder:
            path, parent = os.path.join(folder, FILE_NAME), os.path.dirname(folder)
            if os.path.isfile(path):
                config = _read(path if is_absolute else from_working_folder(path))
            else:
                config = NO_CONFIG if parent == folder else self._nearest(parent, is_absolute)
            self._by_folder[folder] = config
        return self._by_folder[folder]


def filters_named_in(path: str) -> list[str]:
    """Where a midic.toml looks for its filters before it takes midic's own of the same names."""
    context = Context(Options(), path)
    with suppress(BadValues, CompileError, Invalid):
        given = _parse(read_dependency(path, context), context)
        settings = checked({key: given[key] for key in given if not _refusal(key)}, "setting")
        return [path_in(os.path.dirname(path), name) for name in as_options(settings).filters]
    return []


def _read(path: str) -> Config:
    context = Context(Options(), path)
    try:
        source = read_dependency(path, context)
    except Invalid as error:
        context.report.fail(error.message)

    def complain(key: str, message: str, help: str | None = None) -> None:
        found = re.search(rf"""(?m)^[^\S\n]*+[\["']*+({re.escape(key)})(?![\w-])""", source.text)
        context.report.error(message, found and source.place(*found.span(1)), help)

    given, settings = _parse(source, context), {}
    exclude: tuple[str, ...] = ()
    try:
        exclude = values.paths("paths")(given.pop(_EXCLUDE, ()))
    except ValueError as error:
        complain(_EXCLUDE, f"{quote(_EXCLUDE)}: {error}")
    for key in list(given):
        if refusal := _refusal(key):
            complain(key, *refusal)
            del given[key]
    try:
        settings = checked(given, "setting")
    except BadValues as error:
        for key, problem in error.problems.items():
            complain(key, f"{quote(key)}: {problem}")
    for key in given:
        try:
            settings |= _located(key, settings, os.path.dirname(path))
        except Invalid as error:
            complain(key, error.message, error.help)
    if conflict := as_options(settings).conflict():
        context.report.error(conflict)
    context.report.check()
    return Config(path, settings, exclude)


def _parse(source: Source, context: Context) -> dict[str, Any]:
    import tomllib

    # TOML knows no blanks but the space and the tab.
    odd_blank = r"""("[^"\n]*"|'[^'\n]*')|[^\S\n\t]"""
    try:
        return tomllib.loads(re.sub(odd_blank, lambda match: match[1] or " ", source.text))
    except (ValueError, RecursionError) as error:
        problem, _, position = str(error).partition(" (at ")
        lines = source.text.split("\n")
        line, column = map(int, re.findall("[0-9]+", position) or (len(lines), 1))
        start = min(sum(map(len, lines[: line - 1])) + line + column - 2, len(source.text))
        help = look_alike_help(lines[line - 1].partition("=")[2].strip())
        context.report.fail(
            f"not valid TOML: {problem[0].lower()}{problem[1:]}", source.place(start), help
        )


def _refusal(key: str) -> tuple[str, str] | None:
    """A message and help, unless the key is a setting."""
    option = option_named(key)
    if option is None:
        keys = [_EXCLUDE, *(each.name for each in OPTIONS if each.is_for_settings)]
        help = did_you_mean(key, keys) or f"the keys are {', '.join(keys)}"
        return f"unknown key {quote(key)}", help
    if not option.is_for_settings:
        return f"unknown key {quote(key)}", f"only the flag {option.flag} may set that"
    return None


def _located(key: str, settings: dict[str, Any], folder: str) -> dict[str, Any]:
    """This key's setting, if it holds paths, as they are seen from the folder."""
    option = option_named(key)
    if not (option and option.locate and option.field in settings):
        return {}
    value, locate = settings[option.field], partial(option.locate, folder)
    return {option.field: tuple(map(locate, value)) if option.repeats else locate(value)}
