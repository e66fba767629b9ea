"""The bootstrap driver, draws, intervals, the delta method and tests."""
