"""The front page: what does persistence do to variance, coverage and bands?"""
