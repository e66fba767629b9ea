"""Which bootstrap works for a variance, and how long should a block be?"""
