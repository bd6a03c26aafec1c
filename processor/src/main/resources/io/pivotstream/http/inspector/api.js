// Calls the service. An id travels as ?id=, since a browser would rewrite "." and ".." in a path.

import { askForToken, token } from "./token.js";

const TIMEOUT_MILLIS = 30_000;

/** The message is fit to show. The status is 0 if there was no answer. */
class Failure extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** What the last status said. */
export const service = { continuous: false };

/** Only the last update has a summary, which its key finds even once another has followed. */
export const runKey = (id) => (service.continuous && /^live-\d+$/.test(id) ? "live" : id);

export function get(path, parameters = {}) {
  return call(path, parameters, () => ({ signal: AbortSignal.timeout(TIMEOUT_MILLIS) }));
}

export function post(path, parameters, body) {
  return call(path, parameters, () => ({ method: "POST", body: JSON.stringify(body) }));
}

export function remove(path, parameters) {
  return call(path, parameters, () => ({ method: "DELETE" }));
}

async function call(path, parameters, options) {
  const sent = token();
  let response;
  let body;
  try {
    response = await fetch(`v1/${path}?${new URLSearchParams(parameters)}`, {
      ...options(),
      headers: sent ? { Authorization: `Bearer ${sent}` } : {},
    });
    body = await response.json();
  } catch {
    throw response
      ? new Failure(response.status, `The service's answer (${response.status}) cannot be read.`)
      : new Failure(0, "The service does not answer.");
  }
  if (response.status === 401) {
    await askForToken(sent);
    return call(path, parameters, options);
  }
  if (!response.ok) {
    throw new Failure(response.status, body.detail ?? `The service answered ${response.status}.`);
  }
  return body;
}
