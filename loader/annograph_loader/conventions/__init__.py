"""What several formats share: span labels, comments, tiers, trees, stand-off references."""
