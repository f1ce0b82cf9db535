"""What can fill a slot: a list from the datapool, or a built-in type."""
