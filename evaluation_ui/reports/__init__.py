"""Results for people to read: the report page, and two runs side by side."""
