"""The language server. It alone knows the protocol, and asks `analysis` for every answer.

server        starts it, and answers each kind of request
documents     the open files, and the way between offsets and the protocol's positions
diagnostics   compiles after an edit, and publishes what is found
tokens        a document's colours
watches       asks the editor to tell of changes on disk
"""
