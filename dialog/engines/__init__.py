"""Where recognition runs: the default engine, a Kaldi model, or a server."""
