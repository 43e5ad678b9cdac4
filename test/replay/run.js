// Replays the given history files, or the whole set, against the production bundle.
import { basename, resolve } from 'node:path';
import { workflowBundle } from '../../dist/temporal/worker.js';
import { historyFiles } from './histories.js';
import { replay } from './replayer.js';

const given = process.argv.slice(2).map((path) => resolve(path));
const files = given.length > 0 ? given : historyFiles();
const failures = await replay(files, { workflowBundle: workflowBundle() });

for (const { file, message } of failures) console.log(`FAILED ${basename(file)}: ${message}`);
console.log(`${files.length - failures.length} of ${files.length} replayed`);
process.exitCode = failures.length > 0 ? 1 : 0;
