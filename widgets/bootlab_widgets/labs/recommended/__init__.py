"""The recommended band, built up part by part."""
