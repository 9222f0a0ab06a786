"""Where the console listens, and the address to give to people."""

import contextlib
import errno
import fcntl
import ipaddress
import socket
import struct

from tandem_core.errors import BadInput

PORT = 8470
LOOPBACK = "127.0.0.1"
EVERYWHERE = "0.0.0.0"

_SIOCGIFADDR = 0x8915


def interface(host: str, opened: bool) -> str:
    """The IP address to listen on. Only a console that was opened may leave this machine."""
    if not host:
        return EVERYWHERE if opened else LOOPBACK
    try:
        private = ipaddress.IPv4Address(host).is_loopback
    except ValueError:
        raise BadInput(f"{host!r} is not an IPv4 address", "console", "parameter host") from None
    if not private and not opened:
        cause = f"{host} can be reached from a network, and that needs --open-console"
        raise BadInput(cause, "console", "parameter host")
    return host


def listen(host: str, port: int) -> socket.socket:
    """A listening socket on that port or, if it is busy, on any."""
    try:
        return socket.create_server((host, port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE and port:
            return listen(host, 0)
        raise BadInput(f"cannot listen on {host}:{port}: {error.strerror}", "console") from error


def address(host: str, port: int, token: str) -> str:
    shown = next(iter(_network_addresses()), LOOPBACK) if host == EVERYWHERE else host
    return f"http://{shown}:{port}/" + (f"?token={token}" if token else "")


def _network_addresses() -> list[str]:
    """This machine's own. A tablet can seldom resolve its name."""
    found = []
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        for _, name in socket.if_nameindex():
            with contextlib.suppress(OSError):  # it is down, or has no address
                answer = fcntl.ioctl(probe, _SIOCGIFADDR, struct.pack("256s", name.encode()))
                found.append(ipaddress.IPv4Address(answer[20:24]))
    return [str(each) for each in found if not each.is_loopback]
