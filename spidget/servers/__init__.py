"""The servers behind `spidget serve`."""
