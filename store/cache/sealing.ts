export interface Keys {
  seal(plain: Uint8Array, place: string): { keyId: string; data: Buffer };
  /** Throws unless the data was sealed for this place, under a key that is still listed. */
  open(keyId: string, data: Buffer, place: string): Buffer;
}

/** An entry as Redis holds it. It is sealed for its own key, so one customer's cannot stand in for another's. */
export function sealEntry(keys: Keys, key: string, json: string): string {
  const { keyId, data } = keys.seal(Buffer.from(json), key);
  return `${data.toString('base64')}:${keyId}`;
}

/** Undefined if it does not open. */
export function openEntry(keys: Keys, key: string, sealed: string): string | undefined {
  try {
    const colon = sealed.indexOf(':');
    return keys.open(sealed.slice(colon + 1), Buffer.from(sealed.slice(0, colon), 'base64'), key).toString();
  } catch {
    return undefined;
  }
}
