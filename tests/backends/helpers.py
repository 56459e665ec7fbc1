import base64
import json
import re
import zlib

import midic
from tests.helpers import only_error, quietly


def warned(song, format, **options):
    """The message of each warning that writing the song gives."""
    warnings = []
    midic.dumps(song, format, on_warning=warnings.append, **options)
    return [warning.message for warning in warnings]


def refusal(song, format, **options):
    """The one error that writing the song gives."""
    return only_error(quietly, midic.dumps, song, format, **options)


def mml_parts(song, without="^$"):
    """Each part that is written, on one line, less its comments and what matches `without`."""
    text = re.sub(f"//.*|{without}", "", quietly(midic.dumps, song, "mml").decode())
    return [" ".join(part.split()) for part in text.split(";") if part.strip()]


def embedded(page, name):
    return json.loads(re.search(f'id="{name}">(.*?)</script>', page.decode())[1])


def page_data(song, **options):
    """What the page is told of a song, with its packed columns laid out beside the rest."""
    data = embedded(quietly(midic.dumps, song, "html", **options), "song")
    return data | json.loads(zlib.decompress(base64.b64decode(data["columns"])))


def mabi_text(song, **options):
    return quietly(midic.dumps, song, "mabi", **options).decode()
