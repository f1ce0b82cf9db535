"""Decides when a turn of live audio is over, and whether the dialog listens at all."""
