"""Time-aligned tiers as a document: what EXMARaLDA, ELAN, Praat and their like have in common.

One tier of each speaker gives the words. The speakers' turns follow each other in one text, in the
order in which they start, so that an overlap tears nobody's phrase apart. The events of all other
tiers annotate the words that are spoken during them.
"""

from annograph_loader.conventions.tiers.tier import Event, Tier, annotation_name, clock, seconds
from annograph_loader.conventions.tiers.transcript import transcript

__all__ = ["Event", "Tier", "annotation_name", "clock", "seconds", "transcript"]
