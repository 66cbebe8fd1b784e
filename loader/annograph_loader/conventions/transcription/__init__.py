"""The signs that transcribers write among the words: HIAT, GAT, CHAT and their like."""
