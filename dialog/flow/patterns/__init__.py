"""The recurring moves of a conversation. Each is one file, most with one kind of frame."""
