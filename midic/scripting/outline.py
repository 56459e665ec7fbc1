"""The part of an outline that MIDILC and Macchiato share."""

from collections.abc import Collection, Iterator, Mapping

from midic.intake.outline import Offer, Outline, Slot, Word, offers_of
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
    text: str,
    vocabulary: Vocabulary,
    help: Mapping[str, str],
    keywords: Collection[str] = (),
    members: Collection[str] = (),
) -> tuple[Outline, Iterator[tuple[Token, Token, Token]]]:
    """Also gives each token between its neighbours, from which a language finds its symbols.

    `members` are those of the names in `help` that may follow a dot.
    """
    source = Source("", text)
    found, tokens = Outline(offers=offers_of(help)), []
    # With every word in the list, one that is typed in full is never taken for a longer one.
    found.offers += [Offer(word, "keyword") for word in keywords if word not in help]
    after_a_dot = [offer for offer in found.offers if offer.label in members]
    found.slots = [
        Slot(r"(?:\b[A-Za-z_]\w*|[)\]])\.(\w*)", after_a_dot, ("function", "class", "method")),
        Slot(
            r"((?<![\w.])[A-Za-z_]\w*|(?<![^\s(\[,]))",
            found.offers,
            own_kinds=("function", "class", "method", "variable"),
            not_in=("string", "regexp", "enumMember"),
        ),
    ]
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
