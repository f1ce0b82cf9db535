"""Where model files lie, and how inner loops are compiled."""
