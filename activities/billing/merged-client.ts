import type { Whmcs } from '../../providers/whmcs/index.ts';
import { isLostClient } from '../../providers/whmcs/lost-client.ts';

/** Staff may merge a client while its change is under way. The step then goes on for the client that has the service. */
export async function followingMerge<T>(
  whmcs: Whmcs,
  { clientId, serviceId }: { clientId: number; serviceId?: number },
  step: (clientId: number) => Promise<T>,
): Promise<T> {
  try {
    return await step(clientId);
  } catch (error) {
    const service = isLostClient(error) && serviceId !== undefined && (await whmcs.findService(serviceId));
    if (!service || service.clientId === clientId) throw error;
    return step(service.clientId);
  }
}
