// Requests to the API. Paths are relative, so the board also works under a proxy's prefix.

const PATIENCE = 15_000;

export class ApiError extends Error {
  constructor(path, status, detail) {
    super(`${path} answered ${status}`);
    Object.assign(this, { status, detail });
  }
}

export async function get(path, patience = PATIENCE) {
  const response = await fetch(path, { signal: AbortSignal.timeout(patience) });
  if (!response.ok) {
    const problem = await response.json().catch(() => null);
    throw new ApiError(path, response.status, problem?.detail);
  }
  return response.headers.get("content-type")?.includes("json") ? response.json() : response.text();
}
