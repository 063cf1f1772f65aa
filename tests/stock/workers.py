# Judges cases in worker processes, which are replaced when they hang or crash.
# SPDX-License-Identifier: LGPL-2.1-or-later
import collections
import multiprocessing
import multiprocessing.connection
import os
import resource
import time

from verdict import judge

# Seconds for one pipeline. Most take a few hundredths.
LIMIT = 30
# On a busy machine, playbin3 of GStreamer 1.22 hangs in a few runs of a hundred with either
# converter. A hang there is ours only if it comes in each of these tries.
BIN3_TRIES = 4

Result = collections.namedtuple("Result", "case verdict reason seconds")


def serve(cases, connection, quiet):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if quiet:
        # Encoders print their statistics.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)
    while True:
        connection.send(judge(cases[connection.recv()], connection.send))


class Worker:
    def __init__(self, cases, quiet):
        self.cases, self.quiet = cases, quiet
        self.process = None

    def begin(self, index):
        if not self.process:
            # Forking is safe, since this process never runs a pipeline and so has no threads.
            context = multiprocessing.get_context("fork")
            self.connection, theirs = context.Pipe()
            self.process = context.Process(
                target=serve, args=(self.cases, theirs, self.quiet), daemon=True)
            self.process.start()
            theirs.close()
        self.index, self.case, self.side = index, self.cases[index], "stock"
        self.began = time.monotonic()
        self.deadline = self.began + LIMIT
        self.connection.send(index)

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.join()
            self.connection.close()
            self.process = None

    def finish(self, verdict, reason):
        return Result(self.case, verdict, reason, time.monotonic() - self.began)

    def give_up(self, reason):
        self.stop()
        if self.side == "stock":
            return self.finish("skipped", f"{reason} with videoconvert too")
        return self.finish("worse", reason)

    def poll(self):
        """Returns the case's result once there is one."""
        while self.connection.poll():
            try:
                message = self.connection.recv()
            except (EOFError, ConnectionError):
                self.process.join()
                return self.give_up(f"crashes (status {self.process.exitcode})")
            if isinstance(message, tuple):
                return self.finish(*message)
            self.side = message
            self.deadline = time.monotonic() + (message == "ours" and self.case.limit or LIMIT)
        return self.give_up("hangs") if time.monotonic() >= self.deadline else None


def judge_all(cases, jobs, quiet):
    """Yields a result for each case."""
    waiting = collections.deque(range(len(cases)))
    hangs = collections.Counter()
    idle, busy = [Worker(cases, quiet) for _ in range(jobs)], []
    try:
        while waiting or busy:
            while waiting and idle:
                busy.append(idle.pop())
                busy[-1].begin(waiting.popleft())
            multiprocessing.connection.wait(
                [worker.connection for worker in busy],
                min(worker.deadline for worker in busy) - time.monotonic())
            for worker in list(busy):
                result = worker.poll()
                if result:
                    busy.remove(worker)
                    idle.append(worker)
                    if result.reason == "hangs" and "bin3" in result.case.pipeline:
                        hangs[worker.index] += 1
                        if hangs[worker.index] < BIN3_TRIES:
                            waiting.append(worker.index)
                            continue
                    yield result
    finally:
        for worker in idle + busy:
            worker.stop()
