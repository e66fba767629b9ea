"""Can bands for a shock found by an instrument be trusted?"""
