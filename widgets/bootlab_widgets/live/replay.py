"""The clock of a replay, in which a stored result grows again as it first did."""

import time

SECONDS = 1.0


class Replay:
    """It goes by the clock, so a busy machine shows fewer stages and is not late."""

    def __init__(self) -> None:
        self._ends = 0.0
        self._paused_at: float | None = None

    @property
    def seconds_left(self) -> float:
        now = time.monotonic() if self._paused_at is None else self._paused_at
        return max(self._ends - now, 0)

    @property
    def share(self) -> float:
        """How much of the growth to show: 1 unless a replay is under way."""
        return max(1 - self.seconds_left / SECONDS, 0)

    def start(self) -> None:
        self._ends, self._paused_at = time.monotonic() + SECONDS, None

    def end(self) -> None:
        self._ends = 0.0

    def pause(self, paused: bool) -> None:
        left, now = self.seconds_left, time.monotonic()
        self._ends, self._paused_at = now + left, now if paused else None
