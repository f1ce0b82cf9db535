"""The parts of training.tune: the constants, the sets, and one trial of them."""
