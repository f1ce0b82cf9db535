"""Where the author's rules and the host's code run: checks, effects and changes of talk."""
