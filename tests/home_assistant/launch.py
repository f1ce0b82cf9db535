"""Runs the real Home Assistant with its demo devices, on loopback. It needs that package's Python.

    python launch.py FOLDER PORT

It prints an administrator's token once it is up, and stops when its standard input closes.
The usual start would add the front end and discovery, so the components are set up one by one.
"""

import asyncio
import sys
from datetime import timedelta
from pathlib import Path

from homeassistant import bootstrap, config_entries, core, core_config, loader, setup
from homeassistant.components.http.config import async_get_and_load_store
from homeassistant.components.network import util as network

COMPONENTS = ["http", "websocket_api", "api", "config", "conversation", "assist_pipeline"]
COMPONENTS += ["demo", "automation"]
UNWANTED = ["cloud", "zeroconf", "ssdp", "dhcp", "usb", "bluetooth", "analytics"]


def keep_to_loopback(event, arguments):
    reaches_out = event in ("socket.connect", "socket.bind", "socket.sendto")
    if reaches_out and isinstance(arguments[1], tuple) and arguments[1][0] != "127.0.0.1":
        raise OSError(f"{arguments[1]} is not on loopback")


async def main(folder, port):
    config = {"http": {"server_host": "127.0.0.1", "server_port": port}, "demo": {}}
    # Automations that are made through the API are written there, and read from there.
    Path(folder, "configuration.yaml").write_text("automation: !include automations.yaml\n")
    Path(folder, "automations.yaml").write_text("[]\n")
    hass = core.HomeAssistant(folder)
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, config)
    await bootstrap.async_load_base_functionality(hass)
    await setup.async_setup_component(hass, "homeassistant", config)
    await core_config.async_process_ha_core_config(hass, {"language": "en"})
    for name in COMPONENTS:
        assert await setup.async_setup_component(hass, name, config), name
    # Unless it is confirmed, the address falls back to all interfaces after five minutes.
    await (await async_get_and_load_store(hass)).async_promote_pending()
    await hass.async_start()
    await hass.async_block_till_done()
    assert hass.config.components.isdisjoint(UNWANTED)
    user = await hass.auth.async_create_user("Owner", group_ids=["system-admin"])
    refresh = await hass.auth.async_create_refresh_token(
        user, client_name="Spidget", token_type="long_lived_access_token",
        access_token_expiration=timedelta(days=1),
    )  # fmt: skip
    print(hass.auth.async_create_access_token(refresh), flush=True)
    await asyncio.to_thread(sys.stdin.read)
    await hass.async_stop()


if __name__ == "__main__":
    # It would learn its own address by opening a socket towards a public one.
    network.async_get_source_ip = lambda target: "127.0.0.1"
    sys.addaudithook(keep_to_loopback)
    asyncio.run(main(sys.argv[1], int(sys.argv[2])))
