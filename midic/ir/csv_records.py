"""The record types of midicsv(5), which the CSV reader and writer both follow."""

from midic import ir

# Name, and the number of data fields after the channel. A bend's one field holds both bytes.
CHANNEL_RECORDS = {
    ir.NOTE_OFF: ("Note_off_c", 2),
    ir.NOTE_ON: ("Note_on_c", 2),
    ir.POLY_PRESSURE: ("Poly_aftertouch_c", 2),
    ir.CONTROL: ("Control_c", 2),
    ir.PROGRAM: ("Program_c", 1),
    ir.CHANNEL_PRESSURE: ("Channel_aftertouch_c", 1),
    ir.BEND: ("Pitch_bend_c", 1),
}
TEXT_RECORDS = {
    ir.TEXT: "Text_t",
    ir.COPYRIGHT: "Copyright_t",
    ir.TRACK_NAME: "Title_t",
    ir.INSTRUMENT_NAME: "Instrument_name_t",
    ir.LYRIC: "Lyric_t",
    ir.MARKER: "Marker_t",
    ir.CUE_POINT: "Cue_point_t",
}
# Name, the number of fields, and the bytes that each takes.
NUMERIC_RECORDS = {
    ir.SEQUENCE_NUMBER: ("Sequence_number", 1, 2),
    ir.CHANNEL_PREFIX: ("Channel_prefix", 1, 1),
    ir.PORT: ("MIDI_port", 1, 1),
    ir.TEMPO: ("Tempo", 1, 3),
    ir.SMPTE_OFFSET: ("SMPTE_offset", 5, 1),
    ir.METRE: ("Time_signature", 4, 1),
}
# A length and then the bytes, by status and meta type.
BYTES_RECORDS = {
    (ir.SYSEX, 0): "System_exclusive",
    (ir.ESCAPE, 0): "System_exclusive_packet",
    (ir.META, ir.SEQUENCER_SPECIFIC): "Sequencer_specific",
}
KEY_RECORD = "Key_signature"
KEY_MODES = ("major", "minor")
UNKNOWN_RECORD = "Unknown_meta_event"
