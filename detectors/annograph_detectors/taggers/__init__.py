"""Running taggers on stored tokens (Chiarcos 2010, section 3.1)."""
