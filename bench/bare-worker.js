// The baseline's worker: the SDK's defaults, no codec, and an activity that does nothing.
import { fileURLToPath } from 'node:url';
import { NativeConnection, Worker } from '@temporalio/worker';

const connection = await NativeConnection.connect({ address: process.env.TEMPORAL_ADDRESS });
const common = { connection, namespace: process.env.TEMPORAL_NAMESPACE };
const workers = await Promise.all([
  Worker.create({
    ...common,
    taskQueue: 'bare',
    workflowsPath: fileURLToPath(new URL('bare-workflow.js', import.meta.url)),
  }),
  Worker.create({ ...common, taskQueue: 'bare-activities', activities: { nothing: async () => undefined } }),
]);
console.log('ready');
await Promise.all(workers.map((worker) => worker.run()));
