import { z } from 'zod';
import { MAX_REPLY_BYTES } from '../../../domain/account/case-messages.ts';
import type { Case } from '../../../domain/account/cases.ts';
import { Refusal } from '../../../domain/faults.ts';
import { line, paragraphs } from '../../../domain/input/fold.ts';
import { caseId } from '../../../domain/input/records.ts';
import { accountLinks } from '../../../providers/account-links.ts';
import type { User } from '../../../store/users.ts';
import { openSupportCase, replyToCase } from '../../../workflows/index.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { awaitOutcome, runErrors, runInTurn } from '../../runs.ts';
import { accountRun, accountWorkflowIds } from './runs.ts';

const caseReply = z
  .object({
    id: z.string(),
    caseNumber: z.string(),
    subject: z.string(),
    description: z.string().optional(),
    status: z.string().optional(),
    priority: z.string().optional(),
    isClosed: z.boolean(),
    createdAt: z.iso.datetime(),
    lastUpdatedAt: z.iso.datetime(),
  })
  .meta({ id: 'SupportCase' });

const messageReply = z
  .object({
    id: z.string(),
    from: z.enum(['customer', 'staff']),
    body: z.string(),
    createdAt: z.iso.datetime(),
  })
  .meta({ id: 'CaseMessage' });

const replyText = paragraphs(MAX_REPLY_BYTES)
  .refine((text) => Buffer.byteLength(text) <= MAX_REPLY_BYTES, `Must have at most ${MAX_REPLY_BYTES} bytes`)
  .describe(`At most ${MAX_REPLY_BYTES} bytes of UTF-8, which is 1,333 Japanese characters`);

/** Cases that are meant for staff have another origin. */
const ownCases = (accountId: string) => ({ accountId, origin: 'Portal Website' }) as const;

export function supportRoutes({ store, temporal, salesforce }: ApiDependencies): Route[] {
  const links = accountLinks(salesforce, store.users);
  const findOwn = ({ sfAccountId }: User, only: { id?: string } = {}) =>
    links.read(sfAccountId, (accountId) => salesforce.findCases({ ...ownCases(accountId), ...only }));
  const isClosed = async (user: User, id: string): Promise<boolean> =>
    (await findOwn(user, { id })).every((found) => found.isClosed);

  async function ownCase(user: User, id: string): Promise<Case> {
    const [found] = await findOwn(user, { id });
    if (!found) throw new Refusal('NOT_FOUND');
    return found;
  }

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
      handle: ({ user, params }) => ownCase(user, params.id),
    }),

    route({
      method: 'get',
      path: '/api/support/cases/:id/messages',
      summary: 'What the customer and staff have written to each other on a case, oldest first',
      params: z.object({ id: caseId }),
      reply: z.object({ messages: z.array(messageReply) }),
      async handle({ user, params }) {
        const { id } = await ownCase(user, params.id);
        return { messages: await salesforce.listCaseMessages(id) };
      },
    }),

    route({
      method: 'post',
      path: '/api/support/cases/:id/comments',
      summary: 'Reply to an open case',
      params: z.object({ id: caseId }),
      body: z.object({ body: replyText }),
      status: 201,
      reply: z.object({ id: z.string() }),
      errors: ['CASE_CLOSED', 'IDEMPOTENCY_KEY_REUSED', ...runErrors('SALESFORCE')],
      handle: (input) =>
        idempotently(
          store,
          input,
          async (requestId) => {
            const { user, params, body } = input;
            const { id: caseId } = await ownCase(user, params.id);
            // A Case's replies take turns, so that one whose answer was lost is not mistaken for another.
            const id = await runInTurn(temporal, replyToCase, requestId, {
              ...accountRun(user, accountWorkflowIds.caseReply(caseId), 'Reply to a support case'),
              args: [{ requestId, caseId, ...body }],
            });
            return { id };
          },
          async ({ id }) => (await salesforce.listCaseMessages(input.params.id)).at(-1)?.id !== id,
        ),
    }),

    route({
      method: 'post',
      path: '/api/support/cases',
      summary: 'Open a support case',
      body: z.object({ subject: line(255, (text) => text.trim()), description: paragraphs(32_000) }),
      status: 201,
      reply: z.object({ id: z.string() }),
      errors: ['IDEMPOTENCY_KEY_REUSED', ...runErrors('SALESFORCE')],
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
