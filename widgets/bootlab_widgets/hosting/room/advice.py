"""What `bootlab teach` says of its links, and of what they expose."""

from urllib.parse import urlsplit

from bootlab_widgets.hosting.address import is_loopback
from bootlab_widgets.hosting.room.limits import MOST_PHONES


def about_the_room(links: list[str], lecturers_link: str) -> str:
    link, *others = links
    lines = [f"The room joins at {link}"]
    if is_loopback(str(urlsplit(link).hostname)):
        lines.append(
            "No phone can reach that address. Join a network, and leave out --host or use --public-url."
        )
    if others:
        lines.append(
            f"This machine also has {', '.join(str(urlsplit(each).hostname) for each in others)}; "
            "--host picks one."
        )
    lines += [
        f"Up to {MOST_PHONES:,} phones with that link can read the current question and answer it, "
        "and do no more. "
        "Answers are anonymous, and stay in memory until bootlab stops.",
        "If phones cannot open the link, the network may keep devices apart, as campus networks often do. "
        "Then let everyone join one hotspot, or run this on a server with --public-url. "
        "Allow it in your firewall too.",
        f"Keep this link to yourself, since it steers the room: {lecturers_link}",
    ]
    return "\n".join(lines)
