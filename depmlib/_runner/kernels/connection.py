"""Jupyter's view of one of our processes: a provisioner, its kernel manager and a client."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import Empty
from typing import Any

import zmq
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning.provisioner_base import KernelProvisionerBase
from jupyter_core.utils import ensure_event_loop
from nbclient.exceptions import DeadKernelError

from depmlib._runner.kernels.processes import START_SECONDS, KernelProcess


class _Provisioner(KernelProvisionerBase):
    """Hands over a process that has bound its own sockets, so that kernels never race for ports."""

    process: KernelProcess

    @property
    def has_process(self) -> bool:
        return True

    async def pre_launch(self, **kwargs: Any) -> dict[str, Any]:
        return {"cmd": []}

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        return self.connection_info

    async def poll(self) -> int | None:
        return 1 if self.process.has_ended() else None

    async def wait(self) -> int | None:
        while (code := await self.poll()) is None:
            await asyncio.sleep(0.01)
        return code

    async def send_signal(self, signum: int) -> None:
        self.process.kill()

    async def kill(self, restart: bool = False) -> None:
        self.process.kill()

    async def terminate(self, restart: bool = False) -> None:
        self.process.kill()

    async def cleanup(self, restart: bool = False) -> None:
        """The process removes its own files when it is closed."""


async def _subscribed(client: AsyncKernelClient) -> None:
    """Output is lost until the subscription holds. Jupyter's own wait for that adds a fixed pause."""
    async with asyncio.timeout(START_SECONDS):
        while await client.is_alive():
            client.kernel_info()
            with suppress(Empty):
                await client.get_shell_msg(timeout=0.5)
                await client.get_iopub_msg(timeout=0.02)
                return
    raise DeadKernelError("Kernel died")


@contextmanager
def connected(process: KernelProcess, address: Any) -> Iterator[tuple[AsyncKernelManager, AsyncKernelClient]]:
    """A manager and a ready client, on an event loop of this thread's own. The process outlives them."""
    loop = ensure_event_loop(prefer_selector_loop=True)
    manager = AsyncKernelManager(connection_file=str(process.scratch / "client.json"))
    manager.provisioner = provisioner = _Provisioner(parent=manager)
    provisioner.process, provisioner.connection_info = process, address
    try:
        loop.run_until_complete(manager.start_kernel())
        # By default ZeroMQ drops the output that is waiting beyond a thousand messages.
        manager.context.setsockopt(zmq.RCVHWM, 0)
        client = manager.client(context=manager.context)
        client.allow_stdin = False
        client.start_channels(stdin=False, hb=False, control=False)
        loop.run_until_complete(_subscribed(client))
        yield manager, client
    finally:
        if tasks := asyncio.all_tasks(loop):
            for task in tasks:
                task.cancel()
            loop.run_until_complete(asyncio.gather(*tasks, return_exceptions=True))
        manager.cleanup_connection_file()
        manager.context.destroy(linger=0)
        loop.close()


def run_unseen(client: AsyncKernelClient, code: str, timeout: float) -> str | None:
    """Run code that is no cell of the notebook. Returns its error, if it raised one."""

    async def run() -> str | None:
        sent = client.execute(code, silent=True, store_history=False)
        async with asyncio.timeout(timeout):
            while await client.is_alive():
                with suppress(Empty):
                    reply = await client.get_shell_msg(timeout=0.5)
                    if reply["parent_header"].get("msg_id") != sent:
                        continue
                    content = reply["content"]
                    is_ok = content["status"] == "ok"
                    return None if is_ok else f"{content.get('ename')}: {content.get('evalue')}"
        raise DeadKernelError("Kernel died")

    return ensure_event_loop().run_until_complete(run())
