"""What does each scheme keep of a series, and what does it destroy?"""
