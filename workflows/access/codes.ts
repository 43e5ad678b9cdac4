import { condition, continueAsNew, setHandler } from '@temporalio/workflow';
import {
  addCode,
  judgeGuess,
  tallyEndsAt,
  useCode,
  type CodeTally,
  type CodeVerdict,
} from '../../domain/access/verification.ts';
import {
  bindToRun,
  currentRun,
  finishBackgroundWork,
  historyIsLong,
  inBackground,
} from '../runtime/index.ts';
import { checkCode, codeUsed, sendCode } from './messages.ts';

interface CodeSteps {
  mailCode: (codeId: string) => Promise<void>;
  /** What the sender of a right code is told. */
  onRightCode?: () => Promise<unknown>;
}

/** Mails codes and counts guesses, for as long as a code is valid or a wrong try still counts. */
export async function takeGuesses(
  email: string,
  tally: CodeTally,
  { mailCode, onRightCode }: CodeSteps,
): Promise<void> {
  function onSendCode(codeId: string): void {
    addCode(tally, codeId, Date.now());
    inBackground(() => mailCode(codeId));
  }

  async function onCheckCode({ matches }: { matches?: string[] }): Promise<CodeVerdict<unknown>> {
    const failure = judgeGuess(tally, matches, Date.now());
    return failure ?? { verified: true, codeId: String(matches?.[0]), found: await onRightCode?.() };
  }

  setHandler(sendCode, bindToRun(onSendCode), { description: 'Used by the API to mail a new code.' });
  setHandler(checkCode, bindToRun(onCheckCode), { description: 'Used by the API to count a guess.' });
  // The API uses a code up only as it replies, so a reply that came too late leaves the code usable.
  setHandler(codeUsed, (use) => useCode(tally, use?.codeId), {
    description: 'Used by the API once a code has opened a session.',
  });
  currentRun().show({ stage: 'running', details: 'Waiting for the customer to enter a code.' });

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
