"""From written text to spoken words, and from words to phones. Each language has a folder."""
