"""Tokens and sentences for text that marks none."""
