"""Drawing charts on a page. No other Python of ours uses bqplot."""
