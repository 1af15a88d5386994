"""The floor of the API: a FastAPI route that returns constant bytes."""

import sys

import uvicorn
from fastapi import FastAPI, Response

app = FastAPI()


@app.get("/v1/warnings/{area}")
async def constant(area: str) -> Response:
    return Response(b'{"data": null}', media_type="application/json")


if __name__ == "__main__":
    uvicorn.run(app, port=int(sys.argv[1]), log_level="warning")
