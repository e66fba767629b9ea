"""How many phones may be in the room, and how often each may ask."""

import time
from collections import OrderedDict

MOST_PHONES, MOST_BYTES = 1000, 1024
# Requests a second, and in one burst. A campus network may put every phone behind one address, so addresses
# are not counted. Requests from phones that the room does not know yet share one allowance.
EACH_PHONE, NEWCOMERS = (10, 30), (100, 1000)
POLL_SECONDS = 20
GONE_SECONDS = POLL_SECONDS + 10


class Allowance:
    def __init__(self, rate: float, burst: float) -> None:
        self._rate, self._burst, self._left, self.last_used = rate, burst, burst, time.monotonic()

    def spend(self) -> bool:
        now = time.monotonic()
        self._left = min(self._left + self._rate * (now - self.last_used), self._burst)
        self.last_used, has_some = now, self._left >= 1
        self._left -= has_some
        return has_some


class Door:
    def __init__(self) -> None:
        self._phones: OrderedDict[str, Allowance] = OrderedDict()  # the one heard from last is at the end
        self.newcomers = Allowance(*NEWCOMERS)

    def admits(self, phone: str) -> bool:
        if phone not in self._phones:
            if not self.newcomers.spend() or self.count() >= MOST_PHONES:
                return False
            self._phones[phone] = Allowance(*EACH_PHONE)
        self._phones.move_to_end(phone)
        return self._phones[phone].spend()

    def count(self) -> int:
        """The phones that are awake. One that has slept comes back as a newcomer, and keeps its answers."""
        while self._phones and time.monotonic() - next(iter(self._phones.values())).last_used > GONE_SECONDS:
            self._phones.popitem(last=False)
        return len(self._phones)
