/**
 * A JSON client. Each call resolves with `{ status, body, headers }`, whatever the status.
 * Given several addresses, it calls them in turn, as a load balancer would.
 */
export function httpClient(baseUrl, defaultHeaders = {}) {
  const urls = [baseUrl].flat();
  let sent = 0;
  async function send(method, path, body, headers = {}) {
    const isRaw = typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(urls[sent++ % urls.length] + path, {
      method,
      headers: { 'content-type': 'application/json', ...defaultHeaders, ...headers },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }
  return {
    url: urls[0],
    urls,
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
    put: (path, body, headers) => send('PUT', path, body, headers),
    patch: (path, body, headers) => send('PATCH', path, body, headers),
    delete: (path, body, headers) => send('DELETE', path, body, headers),
    with: (headers) => httpClient(baseUrl, { ...defaultHeaders, ...headers }),
  };
}

/** The body of a reply that must have succeeded. */
export function ok({ status, body }) {
  if (status >= 300) throw new Error(`Expected success, got ${status}: ${JSON.stringify(body)}`);
  return body;
}

/** Repeats a request for as long as the API says that it is still being processed. */
export async function settled(send) {
  for (;;) {
    const reply = await send();
    if (reply.body?.code !== 'STILL_PROCESSING') return reply;
  }
}
