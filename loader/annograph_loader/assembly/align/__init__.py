"""Layers over one text, brought onto one tokenisation by their characters."""
