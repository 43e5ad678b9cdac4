import { hmac, sameSecret } from '../hashes.ts';

/** A CSRF token is a browser's id with our signature, so nothing is stored. */
export function csrfTokens(secret: string) {
  const issue = (browserId: string): string => `${browserId}.${hmac(secret, `csrf:${browserId}`)}`;
  return {
    issue,

    /** A browser always has its id in a cookie. A client that sends none needs only a token that we signed. */
    fits: (token: string, browserId = token.split('.')[0] ?? ''): boolean =>
      sameSecret(token, issue(browserId)),
  };
}
