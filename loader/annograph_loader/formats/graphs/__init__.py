"""Formats that hold a whole annotation graph."""
