import { CHARGE_KINDS } from './charges.ts';
import type { Kind } from './kind.ts';
import { LINE_KINDS } from './lines.ts';

const KINDS = { ...LINE_KINDS, ...CHARGE_KINDS };

export type FindingKind = keyof typeof KINDS;

/** Every kind of finding. docs/operations.md has a row for each. */
export const FINDING_KINDS: Record<FindingKind, Kind> = KINDS;
