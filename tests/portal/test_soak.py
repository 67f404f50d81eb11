"""Readers and writers at once, on two workers: no answer is stale, and no request fails."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.portal.dispatcher import READS, Dispatcher, defects

SECONDS = 8
FEWEST_ORDERS, MOST_ORDERS = 2, 1000  # for each writer


class Writer:
    """Raises each slow order before voiding the last, so that no two of its states look alike."""

    def __init__(self, dispatcher, first):
        self.dispatcher = dispatcher
        self.numbers = range(first, first + MOST_ORDERS)
        self.states = [()]  # a state is added before the request that brings it about is sent
        self.confirmed = 0  # the index of the last whose request has been answered

    def write(self, deadline):
        standing = None
        for count, number in enumerate(self.numbers):
            if count >= FEWEST_ORDERS and time.monotonic() > deadline:
                return
            draft = self.dispatcher.draft(number)
            self._act(self.dispatcher.publish, draft, (*self.states[-1], number))
            if standing:
                self._act(self.dispatcher.void, standing, (number,))
            standing = draft

    def _act(self, act, bulletin, state):
        self.states.append(state)
        act(bulletin)
        self.confirmed += 1

    def allows(self, shown, since):
        return tuple(number for number in shown if number in self.numbers) in self.states[since:]


def read(server, path, writers, writing):
    tally = Counter()
    while not all(each.done() for each in writing):
        confirmed = {writer: writer.confirmed for writer in writers}
        answer = server.get(path)
        if answer.status_code != 200:
            tally["errors"] += 1
        elif all(writer.allows(defects(answer), since) for writer, since in confirmed.items()):
            tally["fresh"] += 1
        else:
            tally["stale"] += 1
    return tally


def test_no_answer_is_stale_and_no_request_fails(new_site):
    site = new_site(HIGHBALL_RATE_LIMIT="off")
    server = site.serve(workers=2)
    dispatcher = Dispatcher(site, server)
    writers = [Writer(dispatcher, first) for first in (0, MOST_ORDERS)]
    deadline = time.monotonic() + SECONDS
    with ThreadPoolExecutor(len(writers) + len(READS)) as pool:
        writing = [pool.submit(writer.write, deadline) for writer in writers]
        reading = {path: pool.submit(read, server, path, writers, writing) for path in READS}
    for each in writing:
        each.result()
    for path, each in reading.items():
        tally = each.result()
        assert (tally["stale"], tally["errors"]) == (0, 0), (path, tally)
        assert tally["fresh"], path
    assert " ERROR " not in server.output
