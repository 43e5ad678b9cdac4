import { z } from 'zod';
import { Refusal } from '../../../domain/faults.ts';
import { line, paragraphs } from '../../../domain/input/fold.ts';
import { caseId } from '../../../domain/input/records.ts';
import { accountLinks } from '../../../providers/account-links.ts';
import type { User } from '../../../store/users.ts';
import { openSupportCase } from '../../../workflows/index.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { awaitOutcome } from '../../runs.ts';
import { accountRun, accountWorkflowIds } from './runs.ts';

const caseReply = z.object({
  id: z.string(),
  caseNumber: z.string(),
  subject: z.string(),
  description: z.string().optional(),
  status: z.string().optional(),
  priority: z.string().optional(),
  isClosed: z.boolean(),
  createdAt: z.iso.datetime(),
  lastUpdatedAt: z.iso.datetime(),
});

/** Cases that are meant for staff have another origin. */
const ownCases = (accountId: string) => ({ accountId, origin: 'Portal Website' }) as const;

export function supportRoutes({ store, temporal, salesforce }: ApiDependencies): Route[] {
  const links = accountLinks(salesforce, store.users);
  const findOwn = ({ sfAccountId }: User, only: { id?: string } = {}) =>
    links.read(sfAccountId, (accountId) => salesforce.findCases({ ...ownCases(accountId), ...only }));
  const isClosed = async (user: User, id: string): Promise<boolean> =>
    (await findOwn(user, { id })).every((found) => found.isClosed);

  return [
    route({
      method: 'get',
      path: '/api/support/cases',
      summary: "The customer's support cases, newest first",
      query: pageQuery,
      reply: pageReply('cases', caseReply),
      handle: async ({ user, query }) => paginate('cases', (await findOwn(user)).reverse(), query),
    }),

    route({
      method: 'get',
      path: '/api/support/cases/:id',
      summary: 'One support case',
      params: z.object({ id: caseId }),
      reply: caseReply,
      async handle({ user, params: { id } }) {
        const [found] = await findOwn(user, { id });
        if (!found) throw new Refusal('NOT_FOUND');
        return found;
      },
    }),

    route({
      method: 'post',
      path: '/api/support/cases',
      summary: 'Open a support case',
      body: z.object({ subject: line(255, (text) => text.trim()), description: paragraphs(32_000) }),
      status: 201,
      reply: z.object({ id: z.string() }),
      errors: ['IDEMPOTENCY_KEY_REUSED'],
      handle: (input) =>
        idempotently(
          store,
          input,
          async (requestId) => {
            const { user, body } = input;
            const id = await awaitOutcome(temporal, openSupportCase, {
              ...accountRun(user, accountWorkflowIds.supportCase(requestId), 'Open a support case'),
              args: [{ requestId, newCase: { ...body, ...ownCases(user.sfAccountId) } }],
            });
            return { id };
          },
          ({ id }) => isClosed(input.user, id),
        ),
    }),
  ];
}
