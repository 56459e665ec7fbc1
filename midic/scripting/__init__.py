"""What MIDILC and Macchiato share: both are parsed with ply and compiled to Python code objects.

parsing    the only importer of ply
pyast      builders of Python syntax trees; no user text is ever spliced into source
calls      the code by which functions count their depth and steps
division   the code and helpers for division that truncates toward zero
machine    runs the code within limits
tracer     maps running or failed code back to the user's line
nesting    keeps a compiler within the depths that Python can compile
outline    what an editor is told of either language's tokens
"""
