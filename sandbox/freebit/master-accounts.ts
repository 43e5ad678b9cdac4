import { z } from 'zod';
import type { Carrier, Line } from './carrier.ts';
import { refusal } from './wire.ts';

export const masterFields = z.object({
  createType: z.enum(['new', 'add']),
  masterAccount: z.string().min(1).max(64).optional(),
  masterPassword: z.string().min(1).max(256).optional(),
  relationCode: z.string().min(1).optional(),
});

/** The master account that an activation puts its line under, if the ISP has such accounts. */
export function masterOf(
  carrier: Carrier,
  { createType, masterAccount, masterPassword }: z.output<typeof masterFields>,
): Pick<Line, 'masterAccount'> {
  if (!carrier.hasUserManagement()) {
    if (createType === 'add') throw refusal('createType add needs the User Management Service');
    return {};
  }
  if (!masterAccount) throw refusal('masterAccount is required');
  if (createType === 'new' && !masterPassword) throw refusal('masterPassword is required');
  return { masterAccount };
}
