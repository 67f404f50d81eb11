"""Reads and writes on the generated railroad, beside the floor, plain DRF and Datasette."""

import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import mean, median, quantiles

from . import Figure
from .geography import SIZES
from .servers import CONNECTIONS, ROOT, Ask, Server, environment, highball, running
from .traffic import DESK_LISTS, REGISTER_FILTERS, Traffic

WORKERS = 2
# A load and its floor take turns for a whole minute, since pages are framed anew each minute.
ROUNDS, SECONDS = 10, 3
SAMPLES = 200


def measure(home: Path, name: str) -> Iterator[Figure]:
    with served(home, name) as (server, traffic):
        yield "entries", f"{traffic.entries:,}"
        for part in (_rates, _cold, _latencies, _while_publishing, _memory):
            yield from part(server, traffic)
    yield from _datasette(home / name, traffic)


def measure_history(home: Path) -> Iterator[Figure]:
    """One railroad after one year and after ten, served side by side and asked in turn."""
    with served(home, "young") as young, served(home, "tenth") as old:
        reads: dict[str, Callable[[Traffic], list[Ask]]] = {
            "JSON, first read": Traffic.json,
            "JSON, warm": lambda traffic: traffic.json() * 20,
            "cold, at a past moment": lambda traffic: traffic.past(SAMPLES),
            "trip sheet": lambda traffic: traffic.trips(SAMPLES),
            "search": lambda traffic: traffic.searches(SAMPLES),
        }
        for name, asks in reads.items():
            times = [
                young[0].milliseconds([first]) + old[0].milliseconds([second])
                for first, second in zip(asks(young[1]), asks(old[1]), strict=True)
            ]
            before, after = map(median, zip(*times, strict=True))
            yield name, f"{before:.1f} ms, then {after:.1f} ms: {after / before:.2f} times"


@contextmanager
def served(home: Path, name: str) -> Iterator[tuple[Server, Traffic]]:
    """A copy of the generated railroad, so that what is published here does not build up."""
    folder = home / f"{name}-copy"
    shutil.rmtree(folder, ignore_errors=True)
    subprocess.run(["cp", "-a", generated(home, name), folder], check=True)  # keeps its owners
    os.sync()
    with highball(folder, f"--workers={WORKERS}") as server:
        yield server, Traffic(folder, SIZES[name])
    shutil.rmtree(folder)


def generated(home: Path, name: str) -> Path:
    folder = home / name
    if not (folder / "passes.json").exists():
        print(f"Generating the {name} railroad", flush=True)
        shutil.rmtree(folder, ignore_errors=True)
        command = [sys.executable, "-m", "benchmarks.site", name]
        subprocess.run(command, cwd=ROOT, env=environment(folder), check=True)
    return folder


def _warm(server: Server, asks: Sequence[Ask]) -> float:
    """Often enough that each worker has all but surely had each. Returns their mean size."""
    with ThreadPoolExecutor(CONNECTIONS // 4) as pool:
        return mean(pool.map(lambda ask: len(server.fetch(ask)), [*asks] * 4 * WORKERS))


def _in_turn(server: Server, loads: Mapping[str, Sequence[Ask]]) -> dict[str, float]:
    """The loads take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [{k: server.rate(asks, SECONDS) for k, asks in loads.items()} for _ in range(ROUNDS)]
    return {name: mean(each[name] for each in rounds) for name in loads}


def _rates(server: Server, traffic: Traffic) -> Iterator[Figure]:
    rates = {}
    works = {"JSON": traffic.json(), "page": traffic.pages(), "speed/": traffic.speeds()}
    works["page, uncompressed"] = traffic.uncompressed_pages()
    for name, asks in works.items():
        size = round(_warm(server, asks[: traffic.size.subdivisions]))
        both = _in_turn(server, {"floor": [Ask(f"/floor/{size}")], name: asks})
        rates[name], floor = both[name], both["floor"]
        yield f"floor for {name}", f"{floor:,.0f}/s at {size / 1000:.1f} KB"
        yield name, f"{rates[name]:,.0f}/s, {rates[name] / floor:.0%} of the floor"
    size = round(_warm(server, traffic.plain()))
    plain = _in_turn(server, {"plain": traffic.plain()})["plain"]
    yield "plain DRF", f"{plain:.0f}/s at {size / 1000:.1f} KB"
    yield "JSON over plain DRF", f"{rates['JSON'] / plain:.1f} times"


def _cold(server: Server, traffic: Traffic) -> Iterator[Figure]:
    for name, asks in {"JSON": traffic.past(SAMPLES), "page": traffic.past_pages(SAMPLES)}.items():
        pairs = zip(asks, traffic.plain() * SAMPLES, strict=False)
        times = server.milliseconds(ask for pair in pairs for ask in pair)
        cold, plain = median(times[::2]), median(times[1::2])
        yield f"cold {name}, in the past", f"{cold:.1f} ms, {cold / plain:.2f} times plain DRF's"


def _latencies(server: Server, traffic: Traffic) -> Iterator[Figure]:
    yield "trip sheet", _spread(server.milliseconds(traffic.trips(SAMPLES)))
    yield "search", _spread(server.milliseconds(traffic.searches(SAMPLES)))
    for name, path in DESK_LISTS.items():
        yield f"desk: {name}", _spread(server.milliseconds([traffic.desk(path)] * 60))
    for query in REGISTER_FILTERS:
        yield f"register: {query or 'all'}", _spread(server.milliseconds(traffic.register(query)))
    times = []
    for _ in range(60):
        began = time.perf_counter()
        traffic.publish_slow_order(server)
        times.append((time.perf_counter() - began) * 1000)
    yield "draft and publish a slow order", _spread(times)
    began = time.perf_counter()
    traffic.publish_edition(server)
    yield "draft and publish a division's edition", f"{time.perf_counter() - began:.1f} s"


def _spread(times: list[float]) -> str:
    return f"{median(times):.0f} ms, 95% in {quantiles(times, n=20)[-1]:.0f} ms"


def _while_publishing(server: Server, traffic: Traffic) -> Iterator[Figure]:
    """Each publication is read back at once, on new connections, which reach either worker."""
    asks, quiet, busy = traffic.json(), [], []
    fresh: list[bool] = []

    def publish_until(stop: threading.Event) -> None:
        while not stop.is_set():
            due = time.monotonic() + 1
            ask, words = traffic.publish_slow_order(server)
            fresh.extend(words.encode() in server.fetch(ask) for _ in range(2 * WORKERS))
            stop.wait(due - time.monotonic())

    _warm(server, asks)
    for _ in range(ROUNDS):
        quiet.append(server.rate(asks, SECONDS))
        with ThreadPoolExecutor(1) as pool:
            writer = pool.submit(publish_until, stop := threading.Event())
            busy.append(server.rate(asks, SECONDS))
            stop.set()
            writer.result()
    change = mean(busy) / mean(quiet) - 1
    stale = f"{fresh.count(False)} stale of {len(fresh)}"
    yield "JSON, one publication a second", f"{change:+.0%}, {stale}"


def _memory(server: Server, traffic: Traffic) -> Iterator[Figure]:
    most = server.worker_megabytes()
    with ThreadPoolExecutor(CONNECTIONS // 4) as pool:
        for turn, _ in enumerate(pool.map(server.fetch, traffic.anything(400))):
            if turn % 20 == 0:
                most = max(most, server.worker_megabytes())
    yield "a worker's memory, at most", f"{most:.0f} MB"


def _datasette(folder: Path, traffic: Traffic) -> Iterator[Figure]:
    if not (program := shutil.which("datasette")):
        yield "Datasette", "not on the PATH"
        return
    with running([program, "-i", str(folder / "peer.db")], os.environ, "/peer.json") as peer:
        size = len(peer.fetch(traffic.datasette()[0]))
        rate = _in_turn(peer, {"peer": traffic.datasette()})["peer"]
    yield "Datasette, one process", f"{rate:.0f}/s at {size / 1000:.1f} KB"
