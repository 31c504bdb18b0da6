"""Work on other threads: progress, cancelling, and dropping results that came too late."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from engine.errors import Cancelled, FractileError
from engine.progress import cancellable, checkpoint
from gui.garbage import Collector

Result = TypeVar("Result")
_SECONDS_BETWEEN_REPORTS = 0.05
_MILLISECONDS_BETWEEN_TURNS = 2
_SECONDS_IN_A_TURN = 0.003


@dataclass(eq=False)
class Job:
    """What a piece of work is handed. Call it as the engine's progress callback."""

    channel: str
    label: str
    send: Callable[["Job", Callable[[], None]], None]
    on_cancel: Callable[[], None] | None
    done: int = 0
    total: int = 0
    stop: threading.Event = field(default_factory=threading.Event)
    _reported_at: float = 0.0

    def __call__(self, done: int, total: int, label: str) -> None:
        checkpoint()
        self.done, self.total = done, total
        self.label = self.label and (label or self.label)
        if time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self.post(lambda: None)

    def post(self, callback: Callable[..., None], *arguments: Any) -> None:
        """Hand a partial result to the window's thread, unless this job has been replaced by then."""
        self.send(self, partial(callback, *arguments))


class Tasks(QObject):
    """Runs one job to a channel. A new job cancels the channel's old one, whose result is never delivered."""

    changed = Signal()  # a job began, reported or ended
    refused = Signal(str)  # a FractileError that the job's owner did not ask to hear of
    crashed = Signal(object)  # any other exception
    _arrived = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._jobs: dict[str, Job] = {}
        self._threads: list[threading.Thread] = []
        self._closed = False
        self._collector = Collector(self)
        # By a timer, so that input is heard between painting one result and taking in the next.
        self._waiting: deque[tuple[Job, Callable[[], None]]] = deque()
        self._turn = QTimer(self, singleShot=True, interval=1)
        self._turn.timeout.connect(self._take_turn)
        self._arrived.connect(self._queue, Qt.ConnectionType.QueuedConnection)

    def run(
        self,
        channel: str,
        label: str,
        work: Callable[[Job], Result],
        on_done: Callable[[Result], None],
        on_error: Callable[[str], None] | None = None,
        on_cancel: Callable[[], None] | None = None,
    ) -> None:
        """Run `work` on a thread, and the callbacks on the window's.

        A job with a label shows in the status bar, and `on_cancel` is called if the user cancels it there.
        """
        if self._closed:
            return
        self.drop(channel)
        job = self._jobs[channel] = Job(channel, label, self._arrived.emit, on_cancel)
        thread = threading.Thread(
            target=self._work, args=(job, work, on_done, on_error), name=f"job {channel}"
        )
        self._threads = [*(old for old in self._threads if old.is_alive()), thread]
        thread.start()
        self.changed.emit()

    def in_turns(self, channel: str, steps: Sequence[Callable[[], None]]) -> None:
        """Run each step on the window's thread in a turn of its own, so that input is heard in between."""
        self.drop(channel)
        if steps and not self._closed:
            job = self._jobs[channel] = Job(channel, "", self._arrived.emit, None)

            def take_turn() -> None:
                self.in_turns(channel, steps[1:])
                steps[0]()

            QTimer.singleShot(_MILLISECONDS_BETWEEN_TURNS, self, partial(self._queue, job, take_turn))

    def busy(self, channel: str | None = None) -> bool:
        return bool(self._jobs) if channel is None else channel in self._jobs

    def shown(self) -> Job | None:
        """The newest job that has a label."""
        return next((job for job in reversed(self._jobs.values()) if job.label), None)

    def drop(self, channel: str) -> None:
        """Stop a channel's job, with no callback."""
        if job := self._jobs.pop(channel, None):
            job.stop.set()
            self.changed.emit()

    def cancel(self) -> None:
        """What the Cancel button does: stop the job that is shown, and tell its owner."""
        if job := self.shown():
            self.drop(job.channel)
            if job.on_cancel:
                job.on_cancel()

    def close(self) -> None:
        """Stop everything and wait, so that no thread outlives the window."""
        self._closed = True
        for channel in list(self._jobs):
            self.drop(channel)
        for thread in self._threads:
            thread.join()
        self._collector.finish()

    def _work(
        self,
        job: Job,
        work: Callable[[Job], Result],
        on_done: Callable[[Result], None],
        on_error: Callable[[str], None] | None,
    ) -> None:
        try:
            with cancellable(job.stop.is_set):
                ending = partial(on_done, work(job))
        except Cancelled:
            ending = partial(job.on_cancel or (lambda: None))
        except FractileError as error:
            ending = partial(on_error or self.refused.emit, error.reason)
        except Exception as error:
            ending = partial(self._report_crash, error, on_error)
        job.post(self._finish, job, ending)

    def _report_crash(self, error: Exception, on_error: Callable[[str], None] | None) -> None:
        if on_error:
            on_error("Something unexpected stopped this step. Your work is unharmed.")
        self.crashed.emit(error)

    def _finish(self, job: Job, ending: Callable[[], None]) -> None:
        del self._jobs[job.channel]
        ending()

    def _queue(self, job: Job, callback: Callable[[], None]) -> None:
        self._waiting.append((job, callback))
        if not self._turn.isActive():
            self._turn.start()

    def _take_turn(self) -> None:
        ends = time.monotonic() + _SECONDS_IN_A_TURN
        try:
            while self._waiting and time.monotonic() < ends:
                self._deliver(*self._waiting.popleft())
        finally:
            if self._waiting:
                self._turn.start()

    def _deliver(self, job: Job, callback: Callable[[], None]) -> None:
        if self._jobs.get(job.channel) is job:
            try:
                callback()
            finally:
                self.changed.emit()
