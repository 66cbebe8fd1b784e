"""Writing the layers that commands derive."""
