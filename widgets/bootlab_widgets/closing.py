"""Closing a widget with all its parts, which ipywidgets would otherwise keep for good."""

from ipywidgets import Widget


def close_tree(widget: Widget) -> None:
    if widget.comm is not None:
        widget.close()
        close_parts(widget)


def close_parts(widget: Widget) -> None:
    """Close the widgets that this one's state refers to: its children, layout, marks and so on."""
    for name in widget.keys:
        value = getattr(widget, name)
        for part in value if isinstance(value, list | tuple) else [value]:
            if isinstance(part, Widget):
                close_tree(part)
