"""One folder a lesson: its experiment, picture, lab, tour and exercises."""
