"""The recordings that the speech networks learn from, and the network to train."""
