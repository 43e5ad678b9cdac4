// What happens outside the portal, played by the sandbox: the customer's inbox, WHMCS's card form, and staff.
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';

const SANDBOX_URL = process.env.SANDBOX_URL ?? 'http://127.0.0.1:4010';

async function call(method: string, path: string, body?: object): Promise<string> {
  const headers = { 'Content-Type': 'application/json' };
  const response = await fetch(`${SANDBOX_URL}/sandbox/${path}`, {
    method,
    headers,
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`The sandbox gave ${response.status} to ${method} ${path}`);
  return response.text();
}

const inbox = z.array(z.object({ text: z.string() }));

export async function mailedCode(email: string): Promise<string> {
  for (;;) {
    const [mail] = inbox.parse(JSON.parse(await call('GET', `mail?to=${email}`)));
    const code = mail?.text.match(/\d{6}/)?.[0];
    if (code) return code;
    await sleep(200);
  }
}

export const addCard = (email: string) => call('POST', 'whmcs/pay-methods', { email });

export const approve = (sfOrderId: string) =>
  call('PATCH', `salesforce/Order/${sfOrderId}`, { Status: 'Approved' });
