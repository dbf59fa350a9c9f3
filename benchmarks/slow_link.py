"""A relay on the loopback address that delays and meters traffic, as a distant server would."""

import queue
import socket
import threading
import time
from contextlib import suppress

ROUND_TRIP_SECONDS = 0.15
BITS_PER_SECOND = 5e6


class SlowLink:
    """It runs at full speed until `slow` is set, so that JupyterLab can load first."""

    def __init__(self, port: int) -> None:
        self.slow, self.downloaded = False, 0
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.origin = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, args=[port], daemon=True).start()

    def close(self) -> None:
        self._listener.close()

    def _accept(self, port: int) -> None:
        with suppress(OSError):
            while True:
                near, far = self._listener.accept()[0], socket.create_connection(("127.0.0.1", port))
                for source, sink in ((near, far), (far, near)):
                    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    in_flight: queue.Queue[tuple[float, bytes]] = queue.Queue()
                    threading.Thread(target=self._read, args=[source, in_flight, sink is near], daemon=True).start()
                    threading.Thread(target=_deliver, args=[in_flight, sink], daemon=True).start()

    def _read(self, source: socket.socket, in_flight: "queue.Queue[tuple[float, bytes]]", is_down: bool) -> None:
        sent = 0.0
        with suppress(OSError):
            while chunk := source.recv(65536):
                self.downloaded += len(chunk) * is_down
                sent = max(sent, time.perf_counter()) + self.slow * 8 * len(chunk) / BITS_PER_SECOND
                in_flight.put((sent + self.slow * ROUND_TRIP_SECONDS / 2, chunk))
        in_flight.put((0.0, b""))


def _deliver(in_flight: "queue.Queue[tuple[float, bytes]]", sink: socket.socket) -> None:
    with suppress(OSError):
        for due, chunk in iter(in_flight.get, (0.0, b"")):
            time.sleep(max(0.0, due - time.perf_counter()))
            sink.sendall(chunk)
        sink.shutdown(socket.SHUT_WR)
