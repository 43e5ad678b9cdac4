// Prunes node_modules in the working directory to what an API or a worker loads, for the image.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

// Prisma's tools and TypeScript are optional peers of its client, so omitting dev alone would keep them.
const omitted = ['--omit=dev', '--omit=optional'];
execFileSync('npm', ['prune', ...omitted, '--ignore-scripts', '--loglevel=error'], {
  stdio: 'inherit',
});

// Temporal's SDK ships its native core for five platforms.
const bridge = resolve('node_modules/@temporalio/core-bridge');
const ours = createRequire(import.meta.url)(join(bridge, 'common.js')).getPrebuiltTargetName();
for (const platform of readdirSync(join(bridge, 'releases')))
  if (platform !== ours) rmSync(join(bridge, 'releases', platform), { recursive: true });
