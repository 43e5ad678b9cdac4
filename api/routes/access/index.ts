import type { RouteFactory } from '../../route.ts';
import { guestRoutes } from './guest.ts';
import { handoffRoutes } from './handoff.ts';
import { passwordRoutes } from './passwords.ts';
import { sessionRoutes } from './sessions.ts';
import { signInRoutes } from './sign-in.ts';
import { signOnRoutes } from './sign-on.ts';
import { signupRoutes } from './signup.ts';
import { verificationRoutes } from './verification.ts';

export const ACCESS_ROUTES: RouteFactory[] = [
  verificationRoutes,
  guestRoutes,
  signupRoutes,
  handoffRoutes,
  signInRoutes,
  sessionRoutes,
  passwordRoutes,
  signOnRoutes,
];
