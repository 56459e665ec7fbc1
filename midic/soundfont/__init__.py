"""SoundFonts, in the formats SF2 and SF3.

finding   which font a name such as `auto` means
chunks    the parts of the file, of which the samples are never read whole
font      its presets and samples, checked
regions   a preset's zones and its instruments' zones, as one flat list
excerpt   the regions and samples that some notes need
"""
