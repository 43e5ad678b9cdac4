import type { RouteFactory } from '../../route.ts';
import { verificationRoutes } from './verification.ts';
import { signupRoutes } from './signup.ts';

export const ACCESS_ROUTES: RouteFactory[] = [verificationRoutes, signupRoutes];
