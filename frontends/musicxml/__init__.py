"""MusicXML to Song.

archive, decoding   the XML in a file, as UTF-8
document            hands over the XML measure by measure, and knows where each element stands
values, timekeeper  the numbers and lengths in its text, and the position in a measure
written             the score as it is written
reader              makes that, with `part_list`, and a `measure_reader` for each part
chord_reader        a measure's notes, with `notes` and `staves`
directions, signs   its dynamics, tempos and pedals; its repeats and jumps
layout              the length and the metre of each measure
repeats             the sections that repeats and endings make
itinerary           when each measure is played
performer           plays one part, with its `ties`, `figures`, `loudness`, `pedals` and `lyrics`
conductor           tempo, key and metre
lead_sheet          chord symbols
channels, recording where a part is sent, and its events
ensemble            makes the song
"""

from midic.context import Context
from midic.frontends.musicxml.archive import score_in
from midic.frontends.musicxml.decoding import as_utf8
from midic.frontends.musicxml.document import Document
from midic.frontends.musicxml.ensemble import perform
from midic.frontends.musicxml.reader import read_score
from midic.intake.source import refuse_early
from midic.ir.song import Song


def read(data: bytes, name: str, context: Context) -> Song:
    xml = as_utf8(score_in(data, context.report), name, context)
    refuse_early(xml.count(b"<note"), context)
    document = Document(xml, name, context.report)
    score = read_score(document, context)
    context.report.check()
    return perform(score, document, context)
