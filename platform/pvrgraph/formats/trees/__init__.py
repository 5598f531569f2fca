"""Gene trees with events. Each pair has the label of its last common ancestor."""
