// Runs the production topology against the sandbox until Ctrl-C. docs/reliability.md describes it.
import { join } from 'node:path';
import { stopRequested } from '../dist/cli/lifecycle.js';
import { writeEnvFile } from '../dist/cli/stack/environment.js';
import { SCHEDULES } from '../dist/temporal/schedules.js';
import { startServices } from './support/services.js';
import { startStack } from './support/stack.js';

const services = await startServices({ topology: 'production' });
const stopped = stopRequested();
const { SANDBOX_PROFILE = 'plain' } = process.env;
const stack = await startStack({ SANDBOX_PROFILE }, services.shared);
await Promise.all(SCHEDULES.map(({ scheduleId }) => stack.temporal.schedule.getHandle(scheduleId).unpause()));

const envFile = join(stack.settings.DATA_DIR, 'env');
writeEnvFile(envFile, stack.env);
console.log(`  API copies       ${stack.api.urls.join(', ')}
  Sandbox console  ${stack.sandbox.http.url}
  Temporal         ${stack.env.TEMPORAL_ADDRESS}, namespace ${stack.env.TEMPORAL_NAMESPACE}
  Settings         ${envFile}, with logs/ beside it
The production topology is ready. Ctrl-C stops it and deletes its data.`);

await stopped;
await stack.stop();
await services.stop();
