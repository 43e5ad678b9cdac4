import { findingsOf, sendHook } from '../../support/audit.js';
import { ok } from '../../support/http.js';
import { seedSubscriber } from '../../support/lines.js';

export const flows = [
  // A hook's check takes the audit's steps for one customer, so cases can run side by side.
  {
    name: 'hook-opens-finding',
    async prepare(stack) {
      const person = await seedSubscriber(stack);
      ok(await person.api.get(person.sim));
      await person.editService({ status: 'Fraud' });
      return Object.assign(person, { findings: () => findingsOf(stack, person) });
    },
    start: (stack, person) => sendHook(stack, person, 'ServiceEdited'),
    isDone: ({ cases }) => cases.length > 0,
    async judge({ cases, lines }, person) {
      const kinds = (await person.findings()).map(({ kind }) => kind);
      return [
        cases.length > 1 && `duplicate: ${cases.length} Cases`,
        kinds.some((kind) => kind !== 'line-unbilled') && `a fault was taken for a fact: ${kinds.join(', ')}`,
        lines[0].state !== 'active' && 'the check has ended a line',
      ];
    },
  },
];
