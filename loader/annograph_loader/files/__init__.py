"""Finding, unpacking, decoding and parsing files: bytes, and no linguistics."""
