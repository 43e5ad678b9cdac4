import { Refusal } from '../../domain/faults.ts';
import { lineCopies } from '../../domain/lines/copies.ts';
import type { Line } from '../../domain/lines/line.ts';
import type { Whmcs } from '../../providers/whmcs/index.ts';

/** Writes a line into its service's notes and custom fields, for staff to read. A repeat does no harm. */
export async function copyLineToService(whmcs: Whmcs, serviceId: number, line: Line): Promise<void> {
  const service = await whmcs.findService(serviceId);
  if (!service) throw new Refusal('WHMCS_REFUSED', { detail: `WHMCS has no service ${serviceId}.` });
  await whmcs.updateService(serviceId, lineCopies(line, service));
}
