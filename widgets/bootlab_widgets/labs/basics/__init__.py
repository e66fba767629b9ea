"""What are a stormy series, a bootstrap interval and an impulse response?"""
