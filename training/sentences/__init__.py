"""The requests that the sentence encoder learns from, and the network to train."""
