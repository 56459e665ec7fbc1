"""What an editor wants to know, as plain functions on text and offsets. It knows no protocol.

    compiling    a document's diagnostics, and when and how each piece of its text is played
    analyst      does that in another process, which a newer edit can stop
    played       hovers and hints from the last good compile, although the text has changed since
    navigation   definitions, completions and help, from the language's outline
    saved        the inputs of a song on disk, and the tune at a line of a book
    fixes        a "did you mean" as an edit

All text has LF line ends.
"""
