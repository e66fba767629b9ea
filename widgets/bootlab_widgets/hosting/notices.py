"""What the server says when it cannot give a reader a lab, or not in the best way."""

from html import escape

from bootlab_widgets.log import cause_of

RETRY_SECONDS = 20
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="refresh" content="{seconds}"><link rel="icon" href="data:,"><title>{title}</title>
<body style="font: 18px/1.5 system-ui, sans-serif; max-width: 34em; margin: 15vh auto; padding: 0 1em">
<h1>{title}</h1><p role="alert">{words} This page tries again every {seconds} seconds.</p>"""

FULL_PAGE = _PAGE.format(
    seconds=RETRY_SECONDS,
    title="Every seat is taken just now",
    words="Sorry: this server is running as many labs as it can. A seat comes free whenever someone closes "
    "a tab, so please close any bootlab tabs that you do not need.",
)


def failed_page(error: Exception) -> str:
    """In place of a whole page."""
    return _PAGE.format(seconds=RETRY_SECONDS, title="The lesson could not be opened", words=_words(error))


def failed_lab(error: Exception) -> str:
    """In place of a lab, on a page that has the lesson's text."""
    return (
        '<p class="bl-trouble mathjax_ignore" role="alert"><b>The lab could not be built.</b> '
        f'{_words(error)} <a href="">Reload the page</a> to try again.</p>'
    )


def say_not_forking(error: Exception) -> None:
    cause = cause_of(error)
    print(
        f"bootlab cannot fork kernels here ({cause}), so each lab starts afresh, a little slower.", flush=True
    )


def _words(error: Exception) -> str:
    return (
        f"The cause was <code>{escape(cause_of(error))}</code>. "
        "If it keeps happening, show this message to whoever runs the server."
    )
