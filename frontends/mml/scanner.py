"""Cuts text into tokens as `Pattern.findall` would, but faster once it is compiled.

A song repeats a few hundred short tokens. Each is found by the lexer's pattern the first time, and
is then kept in a tree with a branch for each character. Walking that tree makes no new string.
"""

import re
from typing import Final

# The tokens that are kept: notes, rests, some signs, and commands with one number.
_COMMON: Final = r"[a-grA-GR][-+#%0-9.]{0,6}|[<>\[\]|&]|(?:@[a-z]{1,2}|[loqvLOQV])[0-9]{1,4}"
# None of them can go on with one of these characters, even after blanks.
_STARTS_ANOTHER: Final = bytes(
    [chr(code) in "abcdefgrloqvABCDEFGRLOQV<>[]|&@" for code in range(128)]
)
_MOST_KEPT: Final = 2000
_SPACE: Final = 32
_NEWLINE: Final = 10


class _Tree:
    def __init__(self) -> None:
        # The token that ends here, if there is one.
        self.token: str | None = None
        self.branches: list[_Tree | None] = [None] * 128

    def keep(self, token: str) -> None:
        tree = self
        for code in map(ord, token):
            tree.branches[code] = branch = tree.branches[code] or _Tree()
            tree = branch
        tree.token = token


def scan(text: str, pattern: re.Pattern[str]) -> list[str]:
    """Group 1 of each match."""
    # A byte for each character, and one more that stops every loop.
    codes = text.encode("ascii", "replace") + b"\0"
    tokens: list[str] = []
    common, root, kept, at = re.compile(_COMMON), _Tree(), set[str](), 0
    while True:
        tree, here = root, at
        while (branch := tree.branches[codes[here]]) is not None:
            tree, here = branch, here + 1
        here = _after_blanks(codes, here)
        if tree.token is not None and _STARTS_ANOTHER[codes[here]]:
            tokens.append(tree.token)
            at = here
        elif match := pattern.match(text, at):
            token: str = match[1]
            tokens.append(token)
            at = _after_blanks(codes, match.end())
            if len(kept) < _MOST_KEPT and common.fullmatch(token):
                kept.add(token)
                root.keep(token)
        else:
            return tokens


def _after_blanks(codes: bytes, at: int) -> int:
    while codes[at] == _SPACE or codes[at] == _NEWLINE:
        at += 1
    return at
