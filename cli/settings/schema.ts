// What each command reads. docs/configuration.md explains every setting, and a test holds the two together.
import { z } from 'zod';
import { access } from './access.ts';
import { account } from './account.ts';
import { api } from './api.ts';
import { events } from './events.ts';
import { freebit } from './freebit.ts';
import { general } from './general.ts';
import { lines } from './lines.ts';
import { mail } from './mail.ts';
import { observability } from './observability.ts';
import { salesforce } from './salesforce.ts';
import { storage } from './storage.ts';
import { temporal } from './temporal.ts';
import { whmcs } from './whmcs.ts';

export { codecServer } from './codec-server.ts';
export { dev, type DevSettings } from './dev.ts';
export { database } from './storage.ts';
export { encryption, temporal } from './temporal.ts';

/** What `api`, `worker` and `doctor` read. */
export const service = z.object({
  ...general.shape,
  ...temporal.shape,
  ...storage.shape,
  ...salesforce.shape,
  ...whmcs.shape,
  ...freebit.shape,
  ...mail.shape,
  ...api.shape,
  ...access.shape,
  ...account.shape,
  ...events.shape,
  ...lines.shape,
  ...observability.shape,
});

export type Settings = z.output<typeof service>;
