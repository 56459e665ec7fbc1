"""What a player does with a song. Every pass, view, writer and comparison asks here.

messages      the messages that mean more to a player than a value: resets, silencers, loop points
packets       sysex messages that come in pieces
ports         the port of each event of a track
timeline      all events in playing order, each with its destination
keys          which event ends each note
pedals        the notes that sound on after that
patches       the instrument of each note, and which channels are drums
zones         which channels follow an MPE master
strikes       the controllers that a note takes when it is struck
sysex         the resets and switches that midic itself sends
parameters    the RPN or NRPN that a data entry sets
in_force      what is set at some point of a song, and what would undo it
player        all of that, as a list of the notes that are heard

And three ways to change a song so that it is still heard as it should be:

swallowing    finds the notes that are released on the tick of their strike, and saves them
retiming      moves notes in time, with their lyrics; `crossings` and `barriers` keep their
              instruments, `pedal_sides` their pedals, `expression` their bends, and `late_offs`
              their lengths
smf_formats   merges and splits tracks

`finishing` is the step with which every frontend for text ends.
"""
