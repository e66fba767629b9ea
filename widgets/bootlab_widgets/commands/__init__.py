"""The commands that compute. Each module is imported only when its command runs."""
