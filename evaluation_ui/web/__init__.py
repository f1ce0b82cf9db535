"""The pages that `spidget ui` serves."""
