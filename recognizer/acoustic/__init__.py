"""From a sound file to the outputs of the neural networks."""
