"""The parts of benchmarks.robustness that simulate rooms and halting speech."""
