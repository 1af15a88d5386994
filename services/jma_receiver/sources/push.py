"""POST /v1/ingest: telegrams that another system hands over."""

import hmac
import time
from typing import Annotated

from fastapi import FastAPI, Query, Request
from opentelemetry.context import Context
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from jma_receiver.handover import Handover
from jma_receiver.intake import Arrival, Intake, PutOffError, Receipt, RefusedError
from jma_receiver.passive import Deliveries
from jma_receiver.remains import FIRST_BYTES, was_a_telegram
from jma_receiver.source import Health, Source
from jma_runtime.bus import Bus
from jma_runtime.serving.problems import Problem
from jmacore.bus.spans import PROPAGATOR
from jmacore.errors import LimitExceededError, NotATelegramError
from jmacore.packing import MAX_BYTES, check_size

DEFAULT_RATE = 1000
_MOST_BYTES_IN_HAND = 3 * MAX_BYTES
_TRY_SOON = {"Retry-After": "1"}
_XML_BODY = {"required": True, "content": {"application/xml": {"schema": {"type": "string"}}}}


class Accepted(BaseModel):
    id: str
    code: str
    duplicate: bool


class PushSource(Source):
    name = "push"

    def __init__(
        self,
        bus: Bus,
        token: str,
        deliveries: Deliveries,
        rate: int = DEFAULT_RATE,
        *,
        live: bool = False,
    ) -> None:
        self.live = live
        self._bus = bus
        self._intake = Intake(bus)
        self._token = token.encode()
        self._deliveries = deliveries
        self._rate = rate
        self._second, self._taken = 0, 0
        self._bytes_in_hand = 0
        self._refusal: RefusedError | None = None
        self._intake.expect(self.name)

    async def run(self) -> None:
        handover = Handover(self._bus, self.name)
        await handover.run([self._deliveries.keep_sharing(handover)])

    def health(self) -> Health:
        refusal = self._refusal
        takes_warnings = refusal is None or isinstance(refusal, PutOffError)
        domains = self._deliveries.coverage() if takes_warnings else {}
        return Health(domains, str(refusal) if refusal else None)

    def mount(self, app: FastAPI) -> None:
        app.post(
            "/v1/ingest", status_code=202, tags=["ingest"], openapi_extra={"requestBody": _XML_BODY}
        )(self.ingest)

    async def ingest(
        self,
        request: Request,
        code: Annotated[str | None, Query(description="The data type code, if known.")] = None,
        name: Annotated[str | None, Query(description="A file name, for tracing.")] = None,
    ) -> Accepted:
        """Takes one telegram, plain or packed, with the bearer token. 202 means that it is stored;
        after 429 or 503, send it again."""
        self._admit(request)
        body = bytearray()
        try:
            receipt = await self._take(request, body, name, code)
        except RefusedError as error:
            self._refusal = error
            raise Problem(503, f"Send it again: {error}.", _TRY_SOON) from error
        finally:
            self._bytes_in_hand -= len(body)
        self._refusal = None
        self._deliveries.record(receipt)
        telegram = receipt.telegram
        return Accepted(id=telegram.id, code=telegram.code, duplicate=receipt.duplicate)

    async def _take(
        self, request: Request, body: bytearray, name: str | None, code: str | None
    ) -> Receipt:
        """The sender will not try again after a 400 or 413, so a telegram then leaves a letter."""
        try:
            await self._read_into(body, request)
            arrival = Arrival(bytes(body), self.name, name, code)
            parent = PROPAGATOR.extract(request.headers, Context())
            return await self._intake.accept(arrival, parent)
        except LimitExceededError as error:
            cause, problem = str(error), Problem(413, f"The body is refused: {error}.")
        except NotATelegramError as error:
            cause, problem = str(error), Problem(400, f"The body is not a telegram: {error}.")
        except ClientDisconnect:
            cause, problem = "the body was cut short", Problem(400, "The body was cut short.")
        remains = bytes(body[:FIRST_BYTES] if len(body) > MAX_BYTES else body)
        if was_a_telegram(remains, name, code):
            await self._intake.give_up(Arrival(remains, self.name, name, code), cause)
        raise problem

    def _admit(self, request: Request) -> None:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not hmac.compare_digest(
            token.encode("latin-1"), self._token
        ):
            raise Problem(401, "Send the push token as a bearer.", {"WWW-Authenticate": "Bearer"})
        if not self._bus.is_up:
            raise Problem(503, "Send it again: NATS is away.", _TRY_SOON)
        if (second := int(time.monotonic())) != self._second:
            self._second, self._taken = second, 0
        self._taken += 1
        if self._taken > self._rate:
            raise Problem(429, f"The limit is {self._rate} telegrams a second.", _TRY_SOON)

    async def _read_into(self, body: bytearray, request: Request) -> None:
        promised = int(request.headers.get("content-length", 0))
        async for chunk in request.stream():
            body += chunk
            self._bytes_in_hand += len(chunk)
            # Even of a body that is too large, the start shows what is lost.
            if len(body) >= FIRST_BYTES:
                check_size(max(promised, len(body)))
            if self._bytes_in_hand > _MOST_BYTES_IN_HAND and len(body) > 2**20:
                raise Problem(429, "Too many large telegrams at once.", _TRY_SOON)
