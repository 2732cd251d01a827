"""Starts the kernel with Jupyter's own client. Requests come in, and all its messages go out, as lines of JSON."""

import asyncio
import json
import sys

from jupyter_client import AsyncKernelManager
from jupyter_client.channels import AsyncZMQSocketChannel


def tell(message: dict) -> None:
    print(json.dumps(message), flush=True)


async def relay(channel: AsyncZMQSocketChannel) -> None:
    while True:
        message = await channel.get_msg()
        tell({"id": message["parent_header"]["msg_id"], "type": message["msg_type"], "content": message["content"]})


async def main() -> None:
    manager = AsyncKernelManager(kernel_name="tslab")
    await manager.start_kernel()
    client = manager.client()
    client.start_channels()
    await client.wait_for_ready()
    tell({"id": "start", "type": "started", "content": {"pid": manager.provisioner.pid}})
    channels = [client.iopub_channel, client.shell_channel, client.control_channel]
    relays = [asyncio.create_task(relay(channel)) for channel in channels]
    while line := await asyncio.to_thread(sys.stdin.readline):
        request = json.loads(line)
        if request["type"] == "stop_button":
            await manager.interrupt_kernel()
            continue
        message = client.session.msg(request["type"], request["content"])
        message["header"]["msg_id"] = request["id"]
        getattr(client, f"{request['channel']}_channel").send(message)
    for task in relays:
        task.cancel()
    await manager.shutdown_kernel()


asyncio.run(main())
