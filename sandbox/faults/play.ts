import { pause } from '../time.ts';
import type { Call, FaultBoard } from './board.ts';

/** One call, and the ways in which its protocol can answer or fail to. */
export interface Exchange<Answer> {
  call: Call;
  apply(): Answer | Promise<Answer>;
  refusal(message: string, code?: string): Answer;
  denial(): Answer;
  outage(): Answer;
  nonsense(): Answer;
  /** The whole request as text. */
  quote(): string;
  send(answer: Answer): void;
  sendHalf(answer: Answer): void;
  hangUp(): void;
}

/** Carries a call out, through whichever fault it meets. Every provider's calls pass here. */
export async function play<Answer>(
  board: FaultBoard,
  closing: AbortSignal,
  exchange: Exchange<Answer>,
): Promise<void> {
  const fault = board.admit(exchange.call);
  if (!fault) return exchange.send(await exchange.apply());
  switch (fault.fault) {
    case 'refuse':
      return exchange.send(exchange.refusal(fault.message ?? 'Refused by a sandbox fault', fault.code));
    case 'echo':
      return exchange.send(exchange.refusal(`Could not process ${exchange.quote()}`, fault.code));
    case '403':
      return exchange.send(exchange.denial());
    case '5xx-page':
      return exchange.send(exchange.outage());
    case 'html-200':
      return exchange.send(exchange.nonsense());
    case 'stall':
      return;
    case 'cut-body':
      return exchange.sendHalf(await exchange.apply());
    case 'drop-reply':
      await exchange.apply();
      return exchange.hangUp();
    case 'apply-then-stall':
      await exchange.apply();
      return;
    case 'apply-late':
      if (await pause(fault.delayMs, closing)) await exchange.apply();
      return exchange.hangUp();
    case 'slow':
      if (await pause(fault.delayMs, closing)) exchange.send(await exchange.apply());
  }
}
