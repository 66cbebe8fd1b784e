"""Running text, bare or marked up, and what is said about it."""
