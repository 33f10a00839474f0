"""Running tasks on a few threads, each as soon as those that it waits for are done."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from depmlib._runner.kernels import processes


@dataclass(eq=False)
class Task:
    work: Callable[[], None]
    after: list["Task"] = field(default_factory=list)


def run_tasks(tasks: Sequence[Task], jobs: int, on_done: Callable[[], None] = lambda: None) -> None:
    """Earlier tasks go first. Ctrl-C or an error ends every kernel; else they are kept until Python exits."""
    waiting, done = list(tasks), set[Task]()
    running: dict[Future[None], Task] = {}
    processes.stopping.clear()
    try:
        with ThreadPoolExecutor(jobs) as pool:
            try:
                while waiting or running:
                    ready = [task for task in waiting if done.issuperset(task.after)]
                    for task in ready[: jobs - len(running)]:
                        waiting.remove(task)
                        running[pool.submit(task.work)] = task
                    # With no time-out, Windows would not deliver Ctrl-C.
                    for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                        future.result()
                        done.add(running.pop(future))
                        on_done()
            except BaseException:
                processes.stop_all()
                raise
    finally:
        if all(future.done() for future in running):
            processes.stopping.clear()
