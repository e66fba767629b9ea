"""Pictures as plain data. The labs draw them with bqplot, and `figure` draws them with matplotlib."""
