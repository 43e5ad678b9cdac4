import { sleep } from '@temporalio/workflow';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { lineHas, type Line } from '../../domain/lines/line.ts';
import { settle } from '../billing/settle.ts';
import { billing } from '../billing/steps.ts';
import { currentRun, insist } from '../runtime/index.ts';
import { readCatalog } from '../steps.ts';
import { confirm, readOwnLine, runOperation, singleAttempt } from './operation.ts';
import { checkStillFits } from './ownership.ts';
import { freebit, portal } from './steps.ts';

type Features = Operation<'features'>;

/** Changes the voice options, and then the network type. What the line has already is not sent. */
export function changeLineFeatures(change: Features): Promise<void> {
  const { voice, networkType } = change;
  return runOperation(change, async () => {
    const before = await readOwnLine(change, voice ? 'voice' : 'network');
    const changesVoice = voice && !lineHas(before, voice);
    if (changesVoice) {
      await singleAttempt(change, 'voice', (attempt) => freebit.changeVoice(change, voice, attempt));
      if (change.offers)
        await insist(() => confirmPaced(change, voice).then(() => billOptions(change, before)));
      else await confirmPaced(change, voice);
    }
    if (!networkType || networkType === before.networkType) return;

    if (changesVoice) {
      await keepGap(change);
      await checkStillFits(change, 'network');
    }
    await singleAttempt(change, 'network', (attempt) => freebit.changeNetwork(change, networkType, attempt));
    await confirmPaced(change, { networkType });
  });
}

async function billOptions(change: Features, before: Line): Promise<void> {
  await billing.billOptions(change, before, Date.now(), await readCatalog());
  await settle({ key: operationKey(change), clientId: change.subscription.clientId });
}

/** An operator may cancel this wait, unless billing follows it. The gap holds even so. */
const confirmPaced = (change: Features, has: Partial<Line>): Promise<Line> =>
  confirm(change, { has }).finally(() => insist(() => portal.markPaced(change.id, Date.now())));

async function keepGap({ gapMs }: Features): Promise<void> {
  const run = currentRun();
  const before = run.status;
  run.show({
    stage: 'scheduled',
    details: 'The voice options are changed. The network type follows after the gap.',
  });
  await sleep(gapMs, { summary: 'Keep the gap between changes' });
  run.show(before);
}
