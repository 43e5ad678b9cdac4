import { fold } from '../input/fold.ts';

/** Whether WHMCS still has a login's client under the login's email. If not, that inbox may be someone else's. */
export const hasLoginEmail = (client: { email: string } | undefined, login: { email: string }): boolean =>
  client !== undefined && fold(client.email).toLowerCase() === login.email;
