"""The one line that a server's log gets when a reader is let down."""

from traitlets.log import get_logger

LONGEST_CAUSE = 300


def cause_of(error: BaseException) -> str:
    """An error on one line. One that a notebook's cell raised carries its own name and words."""
    name, words = getattr(error, "ename", type(error).__name__), str(getattr(error, "evalue", error))
    printable = "".join(letter if letter.isprintable() else " " for letter in words[:LONGEST_CAUSE])
    return " ".join(f"{name}: {printable}".split()).rstrip(".:")


def log_trouble(what: str) -> None:
    """In a kernel too, Jupyter's logger writes to the terminal of the server that started it."""
    get_logger().error("bootlab: %s", what)
