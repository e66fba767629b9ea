"""Which bootstrap can I trust on my series?"""
