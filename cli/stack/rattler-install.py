"""Makes a conda environment with py-rattler. Arguments: CHANNEL PREFIX PACKAGE..."""

import asyncio
import os
import sys

from rattler import VirtualPackage, install, solve


async def create(channel, prefix, *packages):
    records = await solve([channel], packages, virtual_packages=VirtualPackage.detect())
    await install(records, prefix, show_progress=False)


asyncio.run(create(*sys.argv[1:]))
# Skips the interpreter's shutdown, which would race with the library's own threads.
os._exit(0)
