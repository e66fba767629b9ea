"""One analysis from start to end: from a download to a figure and a paragraph."""
