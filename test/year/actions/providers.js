// What the providers do. They also lose hooks, and fail: see staff/back-office.js and portal/faults.js.
import { clearFaults } from '../portal/faults.js';
import { billedPlans, hasLiveLine, isSim, note, noteBreak, plansOf } from '../record.js';
import { editLine } from '../staff/back-office.js';
import { whole } from './staff.js';

export const PROVIDERS = {
  'port-out': {
    by: 'provider',
    weight: 0.6,
    on: whole((customer) => billedPlans(customer).filter(hasLiveLine)),
    async play(life, plan) {
      life.tell(`${plan.msisdn} of service ${plan.serviceId}`);
      await editLine(life, plan, { state: 'obsolete' });
      note(plan, 'line-ended', { by: 'provider' });
      noteBreak(life.customer, 'port-out', ['line-ended', 'line-unowned', 'line-contested'], plan);
      // The race that matters: the number is someone else's before staff have ended its old service.
      if (life.random.chance(0.4)) life.soon('pass-number-on', plan);
    },
  },

  'pass-number-on': {
    by: 'provider',
    weight: 0.5,
    on: (customer) =>
      plansOf(customer).filter((plan) => isSim(plan) && !hasLiveLine(plan) && !plan.isPassedOn),
    play(life, plan) {
      plan.isPassedOn = true;
      const { n } = life.bringNewcomer(plan.msisdn);
      life.tell(`${plan.msisdn} to customer ${n}`);
      life.inDays(3, 20, 'use-ended-line', plan);
      life.inDays(3, 20, 'save-ended-service', plan);
    },
  },

  'end-outage': {
    by: 'provider',
    async play(life, request) {
      request.wasStruck ||= await clearFaults(life, request.requestId);
    },
  },
};
