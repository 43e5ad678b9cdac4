import { requestIdHeader } from './request-id.ts';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Posts a form. `json` is undefined when the body is not JSON, as with a proxy's or a maintenance page. */
export async function postForm(
  url: string,
  form: URLSearchParams,
  signal: AbortSignal,
): Promise<{ status: number; json: unknown }> {
  // A redirect is not followed, since that would carry the credentials elsewhere.
  const response = await fetch(url, {
    method: 'POST',
    body: form,
    headers: requestIdHeader(),
    redirect: 'manual',
    signal,
  });
  return { status: response.status, json: parseJson(await response.text()) };
}
