"""Text on its way to a terminal."""


def printable(text: object) -> str:
    """Text from a file, without the control characters that a terminal would obey."""
    return "".join(
        character if character.isprintable() or character == "\n" else "?" for character in str(text)
    )
