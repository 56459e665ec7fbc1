"""Songs as they were at a git revision.

git        asks git for what it has stored, and for nothing else
revision   the files of a revision, by their paths on this machine
renames    which file that has gone is which new one
mirror     a folder with as much of a revision as its songs need to be built
plan       which songs to compare with what, and which need no compiling
"""
