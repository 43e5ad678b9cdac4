import { answers, type Check, type Installation } from './check.ts';

export const FREEBIT_SIGN_IN = 'Freebit sign-in';

export const freebitChecks = ({ freebit }: Installation): Check[] => [
  {
    name: FREEBIT_SIGN_IN,
    run: answers(() => freebit.signIn()),
    advice:
      'Check FREEBIT_API_URL, FREEBIT_OEM_ID and FREEBIT_OEM_KEY, and that Freebit allows this address.',
  },
];
