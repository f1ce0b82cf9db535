"""From files to a checked TalkModel."""
