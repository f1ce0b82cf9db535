"""The neural engine and the Kaldi engine, behind one protocol."""
