"""One table, shown as text in a terminal and as HTML in a notebook."""

from collections.abc import Sequence
from html import escape


class Summary:
    def _summary(self) -> tuple[str, list[list[str]]]:
        """A title, and rows of cells with the header first."""
        raise NotImplementedError

    def _remarks(self) -> Sequence[str]:
        """Paragraphs under the table."""
        return ()

    def __repr__(self) -> str:
        title, rows = self._summary()
        widths = [max(map(len, column)) for column in zip(*rows)]
        return "\n".join([title, *("  ".join(map(str.rjust, row, widths)) for row in rows), *self._remarks()])

    def _repr_html_(self) -> str:
        title, rows = self._summary()
        body = "".join("<tr>" + "".join(f"<td>{escape(c)}</td>" for c in row) + "</tr>" for row in rows)
        remarks = "".join(f"<p>{escape(remark)}</p>" for remark in self._remarks())
        return f'<div class="mathjax_ignore"><p>{escape(title)}</p><table>{body}</table>{remarks}</div>'


def summary_table(result: Summary) -> tuple[str, list[list[str]]]:
    """The title and the cells that a result prints."""
    return result._summary()
