import type { Fault, Resolution, Send } from './faults.ts';

/** Tells an operator exactly what to send, in Markdown. */
export function adviceFor({ kind, unresolved }: Fault, needsOperator: boolean): string {
  if (unresolved) {
    const yes = unresolved.needsMsisdn
      ? '{"happened": true, "msisdn": "<the line\'s number>"}'
      : '{"happened": true}';
    return `Ask the provider whether this happened. Then send the signal \`resolve\` with \`${yes}\` or \`{"happened": false}\`.`;
  }
  if (!needsOperator) return 'The run tries again by itself. To try now, send the signal `retry`.';
  const slowly = kind === 'refused' ? '' : ' Until then the run tries again by itself, less and less often.';
  return `Mend the cause, then send the signal \`retry\`, with no input.${slowly}`;
}

/** An operator's `resolve` input, or what is wrong with it. */
export function readResolution(input: unknown, { needsMsisdn }: Send): Resolution | string {
  const { happened, msisdn } = (input ?? {}) as Record<string, unknown>;
  if (typeof happened !== 'boolean') return '`happened` must be `true` or `false`';
  if (!happened || !needsMsisdn) return { happened };
  const digits = typeof msisdn === 'string' ? msisdn.replace(/[\s-]/g, '') : '';
  return /^0\d{10,13}$/.test(digits)
    ? { happened, msisdn: digits }
    : '`msisdn` must be the line\'s number in quotes, such as `"09012345678"`';
}

/** What is left to do about a run that has failed. A refusal of the request itself leaves nothing. */
export function adviceAfterFailure({ kind }: Fault): string | undefined {
  const again = 'This run cannot be retried, so whoever asked for it must ask again.';
  if (kind === 'misconfigured') return `Mend the cause, which \`kaitsu doctor\` may name. ${again}`;
  return kind === 'refused' ? undefined : `See that the provider is answering. ${again}`;
}
