"""Tells what each heard word contributes: nothing, a change of meaning, or something left over."""
