import type { Client } from '@temporalio/client';
import type { Logger } from 'pino';
import type { LineSettings } from '../domain/lines/changes.ts';
import type { Findings } from '../domain/operations/finding.ts';
import type { Alerts } from '../providers/alerts.ts';
import type { Providers } from '../providers/index.ts';
import type { FindAreas } from '../providers/japan-post.ts';
import type { Limit } from '../store/access/limits.ts';
import type { Store } from '../store/index.ts';
import type { AccessSettings } from './routes/access/settings.ts';
import type { AccountSettings } from './routes/account/settings.ts';
import type { SignatureSettings } from './signature-settings.ts';

export interface ApiSettings {
  access: AccessSettings;
  account: AccountSettings;
  lines: LineSettings;
  /** For each user: all requests, and those that cost a write or a call to Salesforce. */
  userLimits: Record<'requests' | 'costly', Limit>;
  followsEvents: boolean;
  isProduction: boolean;
  trustProxy: boolean | number | string;
  portalOrigins: string[];
  salesforceSignature: SignatureSettings;
}

/** What the routes are built from. They only read through the providers: every write is a workflow's. */
export interface ApiDependencies extends Providers {
  settings: ApiSettings;
  store: Store;
  findings: Findings;
  /** Absent while the address look-up is off. */
  findAreas?: FindAreas;
  alerts: Alerts;
  temporal: Client;
  logger: Logger;
  /** Each rejects if the part that it names is unwell. */
  healthChecks: Record<string, () => Promise<unknown>>;
}
