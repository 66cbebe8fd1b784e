"""Transcriptions and glossed texts."""
