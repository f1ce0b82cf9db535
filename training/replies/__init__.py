"""The replies that the reader of replies learns from, and the network to train."""
