"""A folder served on loopback as a Maven repository."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        self.server.requested.append(self.path)


class Mirror(ThreadingHTTPServer):
    """A context manager. `environment` makes it the only repository, and `requested` lists the paths asked for."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=folder))
        self.requested = []
        address = f"http://me:secret@127.0.0.1:{self.server_port}/"
        self.environment = {"PVR_MAVEN_MIRROR": address, "no_proxy": "127.0.0.1"}
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def server_close(self):
        self.shutdown()
        super().server_close()
