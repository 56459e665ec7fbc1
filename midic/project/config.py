"""`midic.toml`: the settings of the songs in a folder and below it."""

import os
import re
from typing import Any, NamedTuple

from midic.context import Context, Options
from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, look_alike_help, quote
from midic.driver.formats import format_of_path
from midic.intake.encoding import is_known
from midic.intake.files import from_working_folder, path_in, read_dependency
from midic.intake.source import Source

FILE_NAME = "midic.toml"
_KEYS: dict[str, tuple[type, str]] = {
    "include": (list, "a list of folders"),
    "link": (list, "a list of files"),
    "filters": (list, "a list of files or names"),
    "arguments": (list, "a list of strings"),
    "exclude": (list, "a list of paths"),
    "seed": (int, "a whole number"),
    "optimize": (bool, "true or false"),
    "encoding": (str, "the name of an encoding"),
}
_RANGES = {"bars", "seconds"}


class Config(NamedTuple):
    path: str
    # By the names of the fields of Options.
    settings: dict[str, Any]
    exclude: tuple[str, ...] = ()

    def excludes(self, path: str) -> bool:
        """A pattern with a slash is a path from here; one without matches a name at any depth."""
        from fnmatch import fnmatchcase

        parts = os.path.relpath(path, os.path.dirname(self.path) or ".").split(os.sep)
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
        self.flags = {name: value for name, value in flags.items() if name in Options._fields}
        self._uses_config = not flags.get("no_config")
        self._by_folder: dict[str, Config] = {}

    def options_for(self, path: str) -> Options:
        format = format_of_path(path)
        # A MIDI file is most likely our own output, and must not be filtered twice.
        is_finished = format and format.binary and "source_format" not in self.flags
        settings = {} if is_finished else self.config_for(path).settings
        if self.flags.keys() & _RANGES:
            settings = {name: value for name, value in settings.items() if name not in _RANGES}
        include = self.flags.get("include", ()) + settings.get("include", ())
        return Options(**{**settings, **self.flags, "include": include})

    def flag_conflict(self) -> str | None:
        return Options(**self.flags).conflict()

    def config_for(self, path: str) -> Config:
        """Raises CompileError if the file is faulty."""
        if path == "-" or not self._uses_config:
            return NO_CONFIG
        return self._nearest(os.path.dirname(os.path.abspath(path)), os.path.isabs(path))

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


def _read(path: str) -> Config:
    context = Context(Options(), path)
    try:
        source = read_dependency(path, context)
    except Invalid as error:
        context.report.fail(error.message)
    settings: dict[str, Any] = {}
    for key, value in _parse(source, context).items():
        try:
            check = _checked if key in _KEYS else _transform
            settings |= check(key, value, os.path.dirname(path))
        except Invalid as error:
            found = re.search(
                rf"""(?m)^[^\S\n]*+[\["']*+({re.escape(key)})(?![\w-])""", source.text
            )
            context.report.error(error.message, found and source.place(*found.span(1)), error.help)
    exclude = settings.pop("exclude", ())
    if conflict := Options(**settings).conflict():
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


def _transform(key: str, value: Any, folder: str) -> dict[str, Any]:
    """A transform goes by the name of its flag."""
    from midic.driver.transform_options import TRANSFORM_OPTIONS

    option, keys = TRANSFORM_OPTIONS.get(key.replace("-", "_")), [*_KEYS, *TRANSFORM_OPTIONS]
    if key.replace("-", "_") in ("allow_read", "allow_write"):
        flag = "--" + key.replace("_", "-")
        raise Invalid(f"{FILE_NAME} cannot give a filter access to files", f"pass {flag} FOLDER")
    if option is None:
        help = did_you_mean(key, keys) or f"the keys are {', '.join(keys)}"
        raise Invalid(f"unknown key {quote(key)}", help)
    try:
        parsed = option.parse(value)
    except ValueError as error:
        raise Invalid(f"{quote(key)}: {error}") from None
    if option.field in ("overlay", "append"):
        parsed = tuple(path_in(folder, name) for name in parsed)
    return {option.field: parsed}


def _checked(key: str, value: Any, folder: str) -> dict[str, Any]:
    kind, wanted = _KEYS[key]
    if kind is list and type(value) is str:
        value = [value]
    is_of_kind = type(value) is kind
    if (
        not is_of_kind
        or (kind is list and not all(type(item) is str for item in value))
        or (key == "encoding" and not is_known(value))
    ):
        raise Invalid(f"{quote(key)} must be {wanted}")
    if key in ("include", "link"):
        value = [path_in(folder, item) for item in value]
    elif key == "filters":
        value = [_filter_in(folder, name) for name in value]
    return {key: tuple(value) if kind is list else value}


def _filter_in(folder: str, name: str) -> str:
    """A file beside the midic.toml, or else one of our filters, whatever the working folder."""
    from midic.passes.shipped import shipped_filter, shipped_names

    path, shipped = path_in(folder, name), shipped_filter(name)
    if os.path.isfile(path):
        return path
    if shipped is None:
        raise Invalid(
            f"there is no filter or file {quote(name)}", did_you_mean(name, shipped_names())
        )
    return shipped
