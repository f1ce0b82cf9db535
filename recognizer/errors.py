"""The errors that bad input causes. Anything else that is raised is a bug."""


class SpidgetError(Exception):
    """Input that Spidget cannot use. The message names the place and the cause."""


class AudioError(SpidgetError):
    """A recording that cannot be read or used."""


class ModelError(SpidgetError):
    """A fault in a talk model or in one of its lists."""
