"""The player as a notebook shows it."""

from dataclasses import dataclass

# The frame has an origin of its own, so that the page cannot reach the notebook.
_FRAME = (
    '<iframe title="midic player" sandbox="allow-scripts allow-downloads" allow="autoplay"'
    ' style="width: 100%; height: 30rem; border: 0" srcdoc="{}"></iframe>'
)


@dataclass(frozen=True, repr=False)
class Player:
    """A notebook shows it in a frame. `html` is the whole page."""

    html: str

    def _repr_html_(self) -> str:
        from html import escape

        return _FRAME.format(escape(self.html))

    def __repr__(self) -> str:
        return "<midic player>"
