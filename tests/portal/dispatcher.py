"""Raising and voiding numbered slow orders through a real server, and seeing which are shown."""

import re

from tests.support import ledger
from tests.support.api import CONFIRMED, DEMO, HILL

READS = (HILL, "/demo/hill/", f"{HILL}speed/?mp=5.5&direction=west&train=freight")
_OPEN_DEMO_LINES = """
from tests.support import api, ledger
ledger.publish(ledger.DEMO)
print(api.secret_for("Dispatcher", "publish"))
"""


def defects(answer):
    """The numbers of the slow orders in an answer to any of `READS`."""
    assert answer.status_code == 200, answer.text
    return tuple(sorted({int(number) for number in re.findall(r"Defect (\d+)", answer.text)}))


class Dispatcher:
    def __init__(self, site, server):
        self.server = server
        self.token = site.python(_OPEN_DEMO_LINES)

    def draft(self, number):
        """The new draft's address. All are alike but in name, so all govern together."""
        order = ledger.slow_order(name=f"Defect {number}")
        return f"{DEMO}bulletins/{self._post(f'{DEMO}bulletins/', order)['id']}/"

    def publish(self, bulletin):
        self._post(f"{bulletin}publish/", CONFIRMED)

    def void(self, bulletin):
        self._post(f"{bulletin}void/", CONFIRMED)

    def _post(self, path, body):
        answer = self.server.post(path, body, self.token)
        assert answer.ok, answer.text
        return answer.json()
