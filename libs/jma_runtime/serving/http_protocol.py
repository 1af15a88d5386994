"""Taking `?q=千代田` as typed: curl does not encode a query, and HTTP wants ASCII."""

from string import printable
from urllib.parse import quote_from_bytes

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


class LenientProtocol(HttpToolsProtocol):
    def data_received(self, data: bytes) -> None:
        between_requests = self.cycle is None or self.cycle.response_complete
        if between_requests and data.startswith(b"GET ") and not data.isascii():
            line, end, rest = data.partition(b"\r\n")
            data = quote_from_bytes(line, safe=printable).encode() + end + rest
        super().data_received(data)
