"""Where the server listens, where visitors find it, and what that exposes."""

import ipaddress
import re
import socket
from dataclasses import dataclass
from typing import Self
from urllib.parse import urlsplit

import psutil
from tornado import netutil


@dataclass(frozen=True)
class PublicUrl:
    """The address of a proxy in front of the server. `origin` is as a browser spells it."""

    origin: str
    host: str
    path: str

    @classmethod
    def parse(cls, text: str, option: str = "--public-url") -> Self:
        plain = re.fullmatch(
            r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(/[\w.~-]+)*/?", text, re.ASCII | re.I
        )
        if not plain:
            raise ValueError(f"{option} is {text!r}; write it like https://labs.example.edu/bootlab/")
        url = urlsplit(text)
        authority = url.netloc.lower().removesuffix(":443" if url.scheme == "https" else ":80")
        return cls(f"{url.scheme}://{authority}", str(url.hostname), url.path.rstrip("/") + "/")


def embedding_origin(text: str) -> str:
    url = PublicUrl.parse(text, "--embed-origin")
    if url.path != "/":
        raise ValueError(f"--embed-origin admits every page of a site, so leave the path off: {url.origin}")
    return url.origin


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def bind(host: str, port: int | None) -> list[socket.socket]:
    """The named port, or the first free one from 8866."""
    failure: Exception | None = None
    for candidate in range(8866, 8886) if port is None else [port]:
        try:
            return netutil.bind_sockets(candidate, host)
        except (OSError, OverflowError) as error:
            failure = error
    raise OSError(
        f"cannot listen on {host}, port {port or 8866} ({failure}); choose another --port or --host"
    )


def local_origin(host: str, port: int) -> str:
    name = socket.gethostname() if host in ("0.0.0.0", "::") else host
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"


def room_origins(host: str, port: int) -> list[str]:
    """Where phones may find this machine, with the likeliest first. They could not look its name up."""
    if host not in ("0.0.0.0", "::"):
        return [local_origin(host, port)]
    working = [name for name, state in psutil.net_if_stats().items() if state.isup]
    working.sort(
        key=lambda name: not name.lower().startswith(("wl", "wi", "en", "eth"))
    )  # before VPNs and bridges
    cards = psutil.net_if_addrs()
    found = [
        each.address for name in working for each in cards.get(name, ()) if each.family == socket.AF_INET
    ]
    usable = [each for each in found if not (is_loopback(each) or each.startswith("169.254."))]
    return [local_origin(each, port) for each in usable or ["127.0.0.1"]]


def exposure(
    host: str, token: str | None, max_kernels: int, idle_minutes: float, public: PublicUrl | None = None
) -> str:
    who = "who has the token in the link" if token else "(there is no token; add --token to require one)"
    traffic = "Traffic between the proxy and bootlab" if public else "Traffic"
    return (
        f"Listening on {host}. "
        f"Anyone who can reach {'the proxy' if public else 'this machine'} {who} can open the labs "
        "and upload data to a kernel of their own, "
        "using this machine's processor and up to about 300 MB each. They cannot run code or read files. "
        f"{traffic} is plain HTTP. "
        f"At most {max_kernels} labs run at once, and one idle for {idle_minutes:g} minutes is closed."
    )
