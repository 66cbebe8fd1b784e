"""Formats that keep annotations apart from the text, and point into it."""
