"""Push-to-talk evaluation sessions, and how they are stored."""
