"""What every package needs: errors, progress, the wording of counts, writing a file whole."""
