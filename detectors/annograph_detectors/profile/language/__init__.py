"""Which language a column of words is in (Abromeit & Chiarcos 2019, section 2)."""
