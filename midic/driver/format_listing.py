"""The table of formats as plain data, for programs that offer its formats and their options."""

from typing import Any

from midic.context import Options
from midic.driver.formats import FORMATS, Format
from midic.driver.guest_formats import guest_formats
from midic.driver.option import Option


def format_listing() -> dict[str, Any]:
    """Gives what `midic --formats --json` prints. The manual promises each of its keys."""
    return {"formats": [_format(each) for each in (*FORMATS, *guest_formats())]}


def _format(format: Format) -> dict[str, Any]:
    return {
        "name": format.name,
        "extensions": format.extensions,
        "read": format.can("read"),
        "write": format.can("write"),
        "binary": format.binary,
        "book": format.is_book,
        "package": format.package,
        "read_options": [_option(each) for each in format.read_options],
        "write_options": [_option(each) for each in format.write_options],
    }


def _option(option: Option) -> dict[str, Any]:
    return {
        "name": option.name,
        "flag": option.flag,
        "help": option.help,
        "value": option.metavar,
        "default": Options._field_defaults[option.field],
        "repeats": option.repeats,
        "opposite": option.flag.replace("--", "--no-") if option.has_opposite else None,
    }
