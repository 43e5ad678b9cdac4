import type { Request } from 'express';
import { z } from 'zod';
import { Refusal } from '../../../domain/faults.ts';
import { email, givenPassword, oneTimeCode, token } from '../../../domain/input/person.ts';
import type { Proof } from '../../../store/access/locks.ts';
import { sha256 } from '../../../store/hashes.ts';
import { grantFor } from '../../../store/users.ts';
import { authResult, signIn } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { readCookie } from '../../cookies.ts';
import { route, type Route } from '../../route.ts';
import { audit } from '../../audit.ts';
import { CODE_REFUSALS, signInCodesOf } from './codes.ts';
import { checkPassword, PASSWORD_SIGN_IN_ERRORS } from './lockout.ts';
import { checkInboxOfCode } from './present-email.ts';

export function signInRoutes(dependencies: ApiDependencies): Route[] {
  const { store } = dependencies;

  async function rememberedDevice(request: Request, email: string): Promise<Proof | undefined> {
    const device = readCookie(request, 'remembered_device');
    const owner = device ? await store.users.findByGrant(await store.devices.read(device)) : undefined;
    return device && owner?.email === email ? `device:${sha256(device)}` : undefined;
  }

  return [
    route({
      method: 'post',
      path: '/api/auth/login',
      summary: 'Check a password, then mail a code, or sign in at once on a remembered device',
      access: 'public',
      cookies: ['remembered_device'],
      body: z.object({ email, password: givenPassword }),
      reply: z.union([z.object({ requiresOtp: z.literal(true), loginToken: z.string() }), authResult]),
      errors: PASSWORD_SIGN_IN_ERRORS,
      async handle({ body, request, response }) {
        const device = await rememberedDevice(request, body.email);
        const user = await checkPassword(dependencies, request, { ...body, proof: device });
        // Asked again, since the device may have been forgotten while the password was checked.
        if (device && (await rememberedDevice(request, body.email))) {
          await audit(dependencies, request, 'sign-in', user);
          return signIn(dependencies, response, user);
        }
        await checkInboxOfCode(dependencies, request, user);
        const codeId = await signInCodesOf(dependencies, request, user.email).send();
        const loginToken = await store.pendingSignIns.issue({ ...grantFor(user), codeId });
        return { requiresOtp: true as const, loginToken };
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/login/verify-otp',
      summary: 'Finish a sign-in with the mailed code',
      access: 'public',
      body: z.object({ loginToken: token, code: oneTimeCode, rememberDevice: z.boolean().optional() }),
      reply: authResult,
      errors: [...Object.values(CODE_REFUSALS), 'ACCOUNT_CONFLICT', 'RATE_LIMITED', 'STILL_PROCESSING'],
      async handle({ body, request, response }) {
        const pending = await store.pendingSignIns.read(body.loginToken);
        const user = await store.users.findByGrant(pending);
        if (!pending || !user) throw new Refusal('OTP_EXPIRED');

        const codes = signInCodesOf(dependencies, request, user.email);
        const verdict = await codes.check(body.code, pending.codeId);
        if (!verdict.verified) {
          await audit(dependencies, request, 'code-failed', user);
          throw new Refusal(CODE_REFUSALS[verdict.error]);
        }
        await checkInboxOfCode(dependencies, request, user);
        if (!(await codes.useUp(pending.codeId))) throw new Refusal('OTP_EXPIRED');
        await audit(dependencies, request, 'sign-in', user);
        return signIn(dependencies, response, user, body);
      },
    }),
  ];
}
