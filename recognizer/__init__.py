"""Audio in, n-best out. Knows nothing of talks."""

from recognizer.support.telemetry import switch_telemetry_off

# Every program, server and worker of Spidget imports this package before it opens a network.
switch_telemetry_off()
