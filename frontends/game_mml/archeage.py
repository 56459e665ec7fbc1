"""ArcheAge's scores, which differ from Mabinogi's only within a part."""

from midic.context import Context
from midic.frontends.game_mml import mabi
from midic.frontends.game_mml.commands import ARCHEAGE
from midic.ir.song import Song


def read(data: bytes, name: str, context: Context) -> Song:
    return mabi.read(data, name, context, ARCHEAGE)
