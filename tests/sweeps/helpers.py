import json
import os
import subprocess
import sys
import time

from distributed import Client  # before a test changes Dask's settings, or its defaults are lost

COMMAND = [sys.executable, "-m", "cocycle"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def line_count(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


class DaskCluster:
    def __init__(self, folder):
        self._folder, self._contact, self._processes = folder, folder / "scheduler.json", []
        self.scheduler = self._dask("dask_scheduler", "--port", "0")

    def start(self, *words, **options):
        """A process that ends with the test."""
        self._processes.append(subprocess.Popen(words, cwd=self._folder, text=True, **options))
        return self._processes[-1]

    def _dask(self, program, *words, **environment):
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        return self.start(
            *(sys.executable, "-m", f"distributed.cli.{program}", *words, *local),
            *("--scheduler-file", str(self._contact)),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | environment,
        )

    def worker(self, *words, **environment):
        return self._dask("dask_worker", "--nthreads", "1", "--no-nanny", *words, **environment)

    @property
    def address(self):
        wait_for(lambda: self._contact.exists() and self._contact.read_text().endswith("}"))
        return json.loads(self._contact.read_text())["address"]

    def client(self):
        return Client(self.address, set_as_default=False, timeout=120)

    def close(self):
        for process in self._processes:
            process.kill()
            process.communicate()
