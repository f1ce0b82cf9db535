"""How numbers, dates, times and the other built-in types are said in English."""
