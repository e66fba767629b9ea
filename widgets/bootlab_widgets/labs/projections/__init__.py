"""What if the lags are wrong, or the series never settles?"""
