"""The course as plain files: what the labs draw is recorded, and a page plays it back."""
