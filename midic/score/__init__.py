"""What written music means, where ABC and MusicXML agree. It knows the syntax of neither.

time        exact lengths
keys        the accidentals of a key signature, and the pitches that they give
ornaments   figures of neighbouring notes
chords      the types of chord, and where they lie
tempo       tempo words, fermatas, and the changes of tempo that they make
recording   a track as it is played, and the record of its silences
lyrics      syllables as events, up to a limit
form        repeats, endings and jumps, and the order in which they are played
jump_signs  the signs and words of jumps, and where each one leads
"""
