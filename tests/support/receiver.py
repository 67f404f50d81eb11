"""A webhook's receiver, on loopback."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace


class Receiver(ThreadingHTTPServer):
    """Keeps each request, and answers it with `status`, or by calling `answer(handler)`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.requests = []
        self.status = 204
        self.answer = None
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def server_bind(self):
        self.socket.bind(self.server_address)  # without looking up its own name
        self.server_port = self.socket.getsockname()[1]

    def hang(self, handler):
        self.closing.wait()

    @property
    def events(self):
        return [json.loads(request.body) for request in self.requests]

    @property
    def types(self):
        return [event["type"].removeprefix("bulletin.") for event in self.events]

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        answer = self.server.answer
        request = SimpleNamespace(path=self.path, headers=dict(self.headers), body=body)
        self.server.requests.append(request)
        if answer:
            with suppress(OSError):
                answer(self)
        else:
            self.send_response(self.server.status)
            self.end_headers()

    def log_message(self, *arguments):
        pass
