import { requestId } from '../../dist/providers/request-id.js';
import { onServiceEvent } from '../../dist/api/routes/lines/service-events.js';

/** What the WHMCS webhook does with a signed hint about a subscriber's service. */
export const hintAbout = (stack, { requestId: id, whmcsClientId: clientId, serviceId }, event) =>
  requestId.run(id, () => onServiceEvent(stack, { event, clientId, serviceId }));
