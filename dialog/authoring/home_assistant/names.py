"""The names by which an imported model and the Wyoming server know each other."""

SATELLITE = "satellite"
"""The item in which a server tells where the user speaks: null, or a mapping with `area`."""
RESPONSE = "response"
"""The key of a spidget's metadata that holds Home Assistant's template for the reply."""
DELAYED_COMMAND = "conversation_command"
"""The slot of a timer that holds the words of a command, for Home Assistant's own agent to run."""
HOME_LISTS = {"name": ("domain", "device_class"), "area": (), "floor": ()}
"""The lists that Home Assistant fills, and the context that their entries give."""
