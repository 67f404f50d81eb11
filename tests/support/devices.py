"""A phone's steps, and its link to the test's own server, which can be cut, slowed or fail."""

import re
from contextlib import suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socket import SHUT_RD
from threading import Event, Thread
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.ledger import PASSWORD

expect.set_options(timeout=20_000)


class Link:
    """Chromium's own offline switch does not reach a service worker's requests."""

    def __init__(self, server_url):
        self._server = _Server(("127.0.0.1", 0), _Relay)
        self._server.link, self.upstream = self, urlsplit(server_url).netloc
        self._server.daemon_threads = False  # so that closing waits for requests in flight
        self.url = f"http://localhost:{self._server.server_port}"
        self.released, self.connections = Event(), []
        self.mend()
        Thread(target=self._server.serve_forever, args=(0.02,)).start()

    def fail(self, how, paths=""):
        """`how` is "cut", "slow", "half" or a status. `paths` is a pattern."""
        self.released.clear()
        self.fault = how, paths

    def mend(self):
        self.fault = None, ""
        self.released.set()

    def close(self):
        self.mend()
        self._server.shutdown()
        # A browser opens connections ahead of need, and may never send or close them.
        for each in self.connections:
            with suppress(OSError):
                each.shutdown(SHUT_RD)
        self._server.server_close()


class _Server(ThreadingHTTPServer):
    def process_request(self, request, client_address):
        self.link.connections.append(request)
        super().process_request(request, client_address)


class _Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        link = self.server.link
        how, paths = link.fault
        how = how if re.search(paths, self.path) else None
        if how == "slow":
            link.released.wait()
        elif isinstance(how, int):
            self.send_error(how)
        elif how != "cut":
            self._relay(link.upstream, whole=how != "half")

    def do_POST(self):
        self.do_GET()

    def _relay(self, upstream, whole):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        server = HTTPConnection(upstream)
        server.request(self.command, self.path, sent, dict(self.headers))
        answer = server.getresponse()
        body = answer.read()
        server.close()
        self.send_response_only(answer.status)
        for name, value in answer.getheaders():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body if whole else body[: len(body) // 2])

    def handle(self):
        try:
            super().handle()
        except ConnectionError:
            self.close_connection = True  # the browser has moved on

    def log_message(self, *_):
        pass


def sign_in(page, origin, username="crew"):
    page.goto(f"{origin}/accounts/login/?next=/my/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url("**/my/")


def save(page, url):
    page.goto(url)
    page.locator(".save button").click()
    expect(page.locator(".save")).to_contain_text("Saved on this device")


def signal_returns(page):
    page.evaluate("dispatchEvent(new Event('online'))")


def stored_text(page):
    """All that the device's caches hold."""
    return page.evaluate(
        """async () => {
          let text = "";
          for (const name of await caches.keys()) {
            const kept = await (await caches.open(name)).matchAll();
            for (const each of kept) text += await each.text();
          }
          return text;
        }"""
    )
