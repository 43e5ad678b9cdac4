import { z } from 'zod';
import { addressRanges, count, origins, port, secretList, trustProxy } from './values.ts';

export const api = z.object({
  PORT: port.default(4000),
  TRUST_PROXY: trustProxy.default(false),
  PORTAL_ORIGINS: origins.default([]),
  SF_WEBHOOK_SECRET: secretList.default([]),
  SF_WEBHOOK_IP_ALLOWLIST: addressRanges.optional(),
  WEBHOOK_TIMESTAMP_TOLERANCE: count.default(300_000),
});

export type ApiSettings = z.output<typeof api>;
