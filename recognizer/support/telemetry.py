"""Keeps onnxruntime from reporting to Microsoft, and from storing a device id for that.

onnxruntime reads the variable once, when it is imported. Its function for the same purpose can
come too late, since the import alone starts the reporting.
"""

import os
import sys

_SWITCH = "ORT_DISABLE_TELEMETRY"


def switch_telemetry_off() -> None:
    """Set the variable for this process and those that it starts. Warn if that is too late."""
    onnxruntime = sys.modules.get("onnxruntime")
    if onnxruntime and os.environ.get(_SWITCH) != "1":
        import logging  # Late, so that a command which needs no logging starts sooner.

        onnxruntime.disable_telemetry_events()
        logging.getLogger("spidget").warning(
            "onnxruntime was imported before spidget, so it may send telemetry. "
            "Import spidget first, or set %s=1 in the environment",
            _SWITCH,
        )
    os.environ[_SWITCH] = "1"
