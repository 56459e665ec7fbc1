"""Songs as they were at a git revision.

git        asks git for what it has stored, and for nothing else
blobs      the bytes of a stored file, also if Git LFS keeps them
spellings  which of git's names a path on this machine means
revision   the files of a revision, by their paths on this machine
renames    which file that has gone is which new one
mirror     a folder with as much of a revision as its songs need to be built
plan       which songs to compare with what, and which need no compiling

"new" and "did not compile then" pass a song unheard, so they are said only when they are known to
be true. What keeps one old song from being rebuilt raises `Invalid`, and that song fails.
"""
