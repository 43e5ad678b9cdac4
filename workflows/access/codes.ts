import { condition, continueAsNew, setHandler } from '@temporalio/workflow';
import {
  addCode,
  judgeGuess,
  tallyEndsAt,
  useCode,
  type CodeTally,
  type CodeVerdict,
} from '../../domain/access/verification.ts';
import type { Language } from '../../domain/customer.ts';
import { tokyoTime } from '../../domain/time.ts';
import {
  bindToRun,
  currentRun,
  finishBackgroundWork,
  historyIsLong,
  inBackground,
} from '../runtime/index.ts';
import { checkCode, codeUsed, returnTries, sendCode } from './messages.ts';

interface CodeSteps {
  mailCode: (codeId: string, language?: Language) => Promise<void>;
  /** What the sender of a right code is told. */
  onRightCode?: () => Promise<unknown>;
}

/** Mails codes and counts guesses, for as long as a code is valid or a wrong try still counts. */
export async function takeGuesses(
  email: string,
  tally: CodeTally,
  { mailCode, onRightCode }: CodeSteps,
): Promise<void> {
  const run = currentRun();
  const note = (event: string): void => run.note(`${event} at ${tokyoTime(Date.now())}.`);

  function onSendCode(codeId: string, language?: Language): void {
    addCode(tally, codeId, Date.now());
    inBackground(async () => {
      await mailCode(codeId, language);
      note('The mail relay took a code');
    });
  }

  async function onCheckCode({ matches }: { matches?: string[] }): Promise<CodeVerdict<unknown>> {
    const failure = judgeGuess(tally, matches, Date.now());
    if (failure?.error === 'otp_max_attempts') note('No tries were left');
    return failure ?? { verified: true, codeId: String(matches?.[0]), found: await onRightCode?.() };
  }

  function onReturnTries(): void {
    Object.assign(tally, { wrongTries: [], streak: 0 });
    note('Staff gave the tries back');
  }

  setHandler(sendCode, bindToRun(onSendCode), { description: 'Used by the API to mail a new code.' });
  setHandler(checkCode, bindToRun(onCheckCode), { description: 'Used by the API to count a guess.' });
  // The API uses a code up only as it replies, so a reply that came too late leaves the code usable.
  setHandler(codeUsed, (use) => useCode(tally, use?.codeId), {
    description: 'Used by the API once a code has opened a session.',
  });
  setHandler(returnTries, onReturnTries, {
    description: 'Used by `kaitsu unlock` to forget the wrong codes.',
  });
  run.show({ stage: 'running', details: 'Waiting for the customer to enter a code.' });

  for (;;) {
    await finishBackgroundWork();
    const endsAt = tallyEndsAt(tally);
    if (endsAt <= Date.now()) return;
    if (historyIsLong()) await continueAsNew(email, tally);
    await condition(() => tallyEndsAt(tally) !== endsAt || historyIsLong(), endsAt - Date.now(), {
      summary: 'Wait for a code',
    });
  }
}
