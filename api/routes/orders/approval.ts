import { z } from 'zod';
import { longSalesforceId } from '../../../domain/ids.ts';
import { orderId } from '../../../domain/input/records.ts';
import { signalApproval } from '../../../temporal/approvals.ts';
import { auditAccepted } from '../../audit.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { withinDeadline } from '../../runs.ts';
import { oncePerNonce, refuseSignedCall, signedFields } from '../../signed-calls.ts';

export function approvalRoutes(dependencies: ApiDependencies): Route[] {
  const { settings, temporal } = dependencies;
  const signedWith = settings.salesforceSignature;

  return [
    route({
      method: 'post',
      path: '/api/orders/:sfOrderId/fulfill',
      summary: 'Salesforce says that an Order is approved',
      access: { signedWith, header: 'X-SF-Signature' },
      params: z.object({ sfOrderId: z.string() }),
      body: signedFields.extend({ orderId }),
      reply: z.object({ accepted: z.literal(true), workflowId: z.string() }),
      errors: ['STILL_PROCESSING'],
      async handle({ params, body, request }) {
        const agrees =
          longSalesforceId(params.sfOrderId) === body.orderId &&
          request.get('X-SF-Nonce') === body.nonce &&
          Date.parse(request.get('X-SF-Timestamp') ?? '') === Date.parse(body.timestamp);
        if (!agrees)
          return refuseSignedCall(dependencies, request, 'the path or a header disagrees with the body');

        const workflowId = await oncePerNonce(dependencies, request, signedWith, body, () =>
          withinDeadline(temporal, () =>
            signalApproval(temporal, body.orderId, { issuedAt: body.timestamp, source: 'call' }),
          ),
        );
        await auditAccepted(dependencies, request, { action: 'approval', subject: body.orderId });
        return { accepted: true as const, workflowId };
      },
    }),
  ];
}
