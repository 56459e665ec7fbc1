"""An option, as the row of its pass or format declares it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from midic.context import Options
from midic.driver.values import switch

Parser = Callable[[Any], Any]


class Option(NamedTuple):
    """One declaration makes the flag, the key in midic.toml and the Python keyword."""

    # With underscores. The flag has dashes instead.
    name: str
    # Raises ValueError with a message that shows a good value.
    parse: Parser
    help: str
    # What the help shows for its value. A switch has none.
    metavar: str | None = None
    # For old programs only. An option's default is that of its field in `Options`.
    default: Any = None
    # A good value as it is typed, with which the tests try it.
    example: str | None = None
    # Whether the flag may be given several times.
    repeats: bool = False
    # The heading in the help.
    group: str = ""

    # Its field in `Options`, if that has another name. This is also a key and a keyword.
    alias: str | None = None
    further_keywords: tuple[str, ...] = ()
    short_flag: str | None = None
    # Whether there is a `--no-NAME` too.
    has_opposite: bool = False

    # A folder of songs is not trusted with every option.
    is_for_settings: bool = True
    # For an option that holds paths: gives one of them as seen from the folder of a midic.toml.
    locate: Callable[[str, str], str] | None = None
    # These take the place of `parse` for a flag's text, and for a Python caller's value.
    parse_flag: Parser | None = None
    parse_keyword: Parser | None = None

    @property
    def field(self) -> str:
        return self.alias or self.name

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.name, self.field, *self.further_keywords)

    def is_set_in(self, options: Options) -> bool:
        """Whether it differs from its default, so that 0 can be a value."""
        default = Options._field_defaults.get(self.field, self.default)
        value = options.get(self.field) if options.further else getattr(options, self.field, None)
        return value not in (default, None, [])


def on_or_off(name: str, help: str, **more: Any) -> Option:
    return Option(name, switch, help, **more)


def lenient_switch(name: str, help: str, **more: Any) -> Option:
    """One for which a Python caller may give any value that is true or false."""
    return on_or_off(name, help, parse_keyword=bool, **more)


def in_group(title: str, *options: Option) -> tuple[Option, ...]:
    return tuple(option._replace(group=title) for option in options)
