// Staff work each run at needs-operator as its details and docs/operations.md tell them to.
import { cardFor, newReservation, reject } from '../actions/orders.js';
import { clearFaults } from '../portal/faults.js';
import { wasApplied } from '../portal/requests.js';
import { openBreaks } from '../record.js';

const MOST_TRIES = 4;

/** The request that a run serves. */
export const requestOf = ({ workflowId }, customer) =>
  customer.requests.find(({ id }) => workflowId.endsWith(id));

/** What the provider that the run's details name says, when asked whether it carried out the last send. */
async function askProvider({ world }, { requestId, kind, body }, details) {
  const isCapture = details.includes('CapturePayment');
  const sends = (await world.sandbox.calls(requestId)).filter(({ provider, operation, writes }) =>
    isCapture ? operation === 'CapturePayment' : provider === 'freebit' && writes,
  );
  const happened = wasApplied(sends.at(-1));
  if (!happened || isCapture || kind !== 'order') return { happened };
  const { lines } = await world.sandbox.holdings({ eid: body.configurations.eid });
  return { happened, msisdn: lines[0].account };
}

/** Mends the cause, by error code. Any other is a provider's fault, which is over by now. */
const CAUSES = {
  SIM_NOT_ASSIGNED: (life, order) => life.world.sandbox.edit('Order', order.id, cardFor(life, order)),

  RESERVATION_EXPIRED(life, order) {
    const { reservationNumber, expiryDate } = newReservation(
      life,
      order.dueOn > life.day ? order.dueOn : life.day,
    );
    const fields = { MNP_Reservation_Number__c: reservationNumber, MNP_Expiry_Date__c: expiryDate };
    return life.world.sandbox.edit('Order', order.id, fields);
  },
};

export const RUN_WORK = {
  'work-stuck-run': {
    by: 'staff',
    async play(life, workflowId) {
      const { customer, world } = life;
      const run = (await world.stuckRuns()).find((each) => each.workflowId === workflowId);
      if (!run) return life.tell('finds that it has gone on');
      const request = requestOf(run, customer);
      const { errorCode: code } = run;
      life.tell(`${request.kind}, ${code}`);
      request.wasStruck ||= await clearFaults(life, request.requestId);

      if (request.kind === 'order' && customer.closedOn) return reject(life, request);
      // The finding comes first.
      if (openBreaks(customer).some(({ kinds }) => kinds[0] === 'client-moved')) return undefined;
      if (
        !request.wasStruck &&
        !request.wasHeldUp &&
        !customer.breaks.some(({ at, mendedAt = at }) => mendedAt > request.at)
      )
        life.fail(6, `a ${request.kind} needs an operator for no reason: ${run.details}`);
      request.tries = (request.tries ?? 0) + 1;
      if (request.tries === MOST_TRIES)
        life.fail(6, `a ${request.kind} stays stuck when staff do as it says: ${run.details}`);
      life.count(code, 'stuck');

      if (run.details.includes('Ask the provider whether this happened'))
        return world.signal(workflowId, 'resolve', await askProvider(life, request, run.details));
      await CAUSES[code]?.(life, request);
      return world.signal(workflowId, 'retry');
    },
  },
};

export const isGivenUp = (request) => request.tries >= MOST_TRIES;
