"""Step 2: persons, then places, companies and products, with lists learnt from the corpus."""
