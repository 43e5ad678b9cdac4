import { letter, type Message } from './message.ts';

export const familyPriceEnded = (clientId: number, planName: string, from: string, price: number): Message =>
  letter(
    'Your family discount is ending',
    'The family price needs a SIM at the full price, and yours has ended.',
    `From ${from} your remaining line is on ${planName}, at ¥${price.toLocaleString('en')} a month including tax.`,
    `If you have a question, contact support with your billing number, ${clientId}.`,
  );
