import type { KeyObject } from 'node:crypto';

export interface Credentials {
  sfClientId: string;
  sfUsername: string;
  sfPublicKey: KeyObject;
  sfWebhookSecret: string;
  whmcsIdentifier: string;
  whmcsSecret: string;
  freebitOemId: string;
  freebitOemKey: string;
}

export interface SandboxOptions {
  port: number;
  smtpPort: number;
  /** `keepAliveMs` is how often an idle stream gets an empty reply. */
  pubsub: { port: number; keepAliveMs: number };
  dataDir: string;
  /** What Salesforce's Flow does when an Order is approved. */
  flow: 'callout' | 'event' | 'both' | 'none';
  /** The switches that are on at the start. */
  profile: string[];
  /** Where the Flow calls out to. */
  apiUrl: string;
  temporalUiUrl: string;
  namespace: string;
  /** How long a new line takes to go live. */
  lineDelayMs: number;
  /** Told of the sandbox's own failures, never of a caller's mistakes. */
  onError: (error: unknown) => void;
  credentials: Credentials;
}
