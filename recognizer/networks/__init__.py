"""The encoder, the text decoders and the phone model."""
