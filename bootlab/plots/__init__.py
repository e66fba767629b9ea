"""Every picture, made from arrays. The labs draw a `Chart` with bqplot, and `figure` with matplotlib."""
