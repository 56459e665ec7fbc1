"""The part of an outline that MIDILC and Macchiato share."""

from collections.abc import Iterator, Mapping

from midic.intake.outline import Outline, Word, offers_of
from midic.intake.source import Source
from midic.scripting.parsing import Token, Vocabulary, scan

_KINDS = {
    "NUMBER": "number",
    "STRING": "string",
    "REGEX": "regexp",
    "TYPE": "type",
    "NOTE": "enumMember",
}


def script_outline(
    text: str, vocabulary: Vocabulary, help: Mapping[str, str]
) -> tuple[Outline, Iterator[tuple[Token, Token, Token]]]:
    """Also gives each token between its neighbours, from which a language finds its symbols."""
    source = Source("", text)
    found, tokens = Outline(offers=offers_of(help)), []
    for token, mistake in scan(source, vocabulary):
        if token.type == "BLANK" or (mistake and token.text[0] in '/"'):
            # A comment or a string that is not closed is still shown as one.
            if not token.text.isspace():
                kind = "string" if token.text[0] == '"' else "comment"
                found.words.append(Word(*token.site[1:], kind))
        elif not mistake:
            tokens.append(token)
    edge = [Token("", "", token.site) for token in tokens[:1]]
    triples = list(zip(edge + tokens, tokens, tokens[1:] + edge, strict=False))
    for before, token, after in triples:
        _, start, end = token.site
        if token.type == "NAME":
            kind = _kind_of_name(before, after)
            found.words.append(Word(start, end, kind, help.get(token.text), token.text))
        else:
            kind = _KINDS.get(token.type, "keyword" if token.text.isalpha() else "operator")
            found.words.append(Word(start, end, kind, help.get(token.text)))
    found.words.sort()
    return found, iter(triples)


def _kind_of_name(before: Token, after: Token) -> str:
    if after.type == "(":
        return "function"
    return "property" if before.type == "." else "variable"
