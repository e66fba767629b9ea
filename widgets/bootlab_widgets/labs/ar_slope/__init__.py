"""Can you trust an interval for a slope?"""
