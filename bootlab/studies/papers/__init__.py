"""The papers' tables, one file a paper, and `reproduce`, which runs them."""
