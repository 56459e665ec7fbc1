"""The MML of online games, and the project files of its editors.

mabi, archeage, ms2mml, mmi, mms, three_ml   each finds the players of one kind of file
sections      the `[name]` and `key=value` lines of the project files
conductor     puts their title and metres into the song
ensemble      gives players their channels, and makes the song
part          reads one part, in any of the games' dialects
commands      the meaning of each token
instruments   the games' instruments as General MIDI programs
"""
