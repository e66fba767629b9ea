"""A kernel has an event loop, on which work can go on between messages. A plain script has none."""

import asyncio


def running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
