"""A folder served on loopback as a Maven repository."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if not self.server.refusals:
            return super().do_GET()
        status, headers = self.server.refusals.pop(0)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *_):
        self.server.requested.append(self.path)


class Mirror(ThreadingHTTPServer):
    """A context manager. `environment` makes it the only repository, and `requested` lists the paths asked for.

    The first requests get the `refusals`, each a status with its headers. With `tls`, it speaks HTTPS.
    """

    def __init__(self, folder, tls=None):
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=folder))
        self.requested, self.refusals = [], []
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        address = f"http{'s' if tls else ''}://me:secret@127.0.0.1:{self.server_port}/"
        self.environment = {"PVR_MAVEN_MIRROR": address, "no_proxy": "127.0.0.1"}
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def server_close(self):
        self.shutdown()
        super().server_close()
