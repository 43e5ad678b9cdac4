import type { Reply } from '../http.ts';
import type { Profile } from '../profile.ts';
import { SalesforceError } from './errors.ts';

/** The org's daily API calls. Only the small quota is enforced, and it has a count of its own. */
export class Quota {
  readonly small = { used: 0, allowed: 1000 };
  private readonly ample = { used: 0, allowed: 1_000_000 };

  constructor(private readonly profile: Profile) {}

  spend(answer: () => Reply): Reply {
    const isSmall = this.profile.has('small-quota');
    const usage = isSmall ? this.small : this.ample;
    const isRefused = isSmall && usage.used >= usage.allowed;
    if (!isRefused) usage.used++;
    const reply = isRefused
      ? new SalesforceError('REQUEST_LIMIT_EXCEEDED', 'TotalRequests Limit exceeded.', [], 403).reply
      : answer();
    return { ...reply, headers: { 'Sforce-Limit-Info': `api-usage=${usage.used}/${usage.allowed}` } };
  }
}
