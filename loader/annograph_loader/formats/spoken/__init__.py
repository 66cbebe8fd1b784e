"""Transcripts of recordings, from transcription tools, subtitles and speech recognisers."""
