import { randomBytes } from 'node:crypto';
import { errors, jwtVerify } from 'jose';
import type { Reply } from '../http.ts';
import type { Credentials } from '../options.ts';
import { ORG_ID, USER_ID } from './ids.ts';

export const oauthRefusal = (description: string, error = 'invalid_grant'): Reply => ({
  status: 400,
  body: { error, error_description: description },
});

/** Access tokens. A restart forgets them, which a client must survive as it does a lapsed one. */
export class Sessions {
  private readonly tokens = new Set<string>();

  constructor(private readonly credentials: Credentials) {}

  isValid(token: string): boolean {
    return this.tokens.has(token);
  }

  expireAll(): void {
    this.tokens.clear();
  }

  /** The JWT bearer exchange. */
  async exchange(form: URLSearchParams, origin: string): Promise<Reply> {
    if (form.get('grant_type') !== 'urn:ietf:params:oauth:grant-type:jwt-bearer')
      return oauthRefusal('grant type not supported', 'unsupported_grant_type');
    const refusal = await this.check(form.get('assertion') ?? '');
    if (refusal) return refusal;
    const token = `${ORG_ID.slice(0, 15)}!${randomBytes(32).toString('base64url')}`;
    this.tokens.add(token);
    const id = `${origin}/id/${ORG_ID}/${USER_ID}`;
    return {
      status: 200,
      body: { access_token: token, scope: 'api', instance_url: origin, id, token_type: 'Bearer' },
    };
  }

  private async check(assertion: string): Promise<Reply | undefined> {
    const { sfPublicKey, sfClientId, sfUsername } = this.credentials;
    try {
      const { payload } = await jwtVerify(assertion, sfPublicKey, {
        algorithms: ['RS256'],
        requiredClaims: ['exp', 'aud'],
      });
      if (payload.iss !== sfClientId) return oauthRefusal('client identifier invalid', 'invalid_client_id');
      return payload.sub === sfUsername ? undefined : oauthRefusal("user hasn't approved this consumer");
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
      return oauthRefusal(
        error instanceof errors.JWTExpired ? 'expired authorization code' : 'invalid assertion',
      );
    }
  }
}
