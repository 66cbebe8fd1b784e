"""Changing annotations: what is asked, what follows from it, and writing it or taking it back."""
