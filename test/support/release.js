import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { locate, POSTGRES, TEMPORAL, VALKEY } from '../../dist/cli/stack/binaries.js';
import { runProgram } from '../../dist/cli/stack/programs.js';

const RELEASE = '612954e';

/** The release always passes a flag that Temporal's CLI 1.7 refuses. */
const withoutNewsFlag = `#!/bin/sh
for argument; do
  shift
  [ "$argument" = --ui-disable-news-fetch ] || set -- "$@" "$argument"
done
exec "$REAL_TEMPORAL_BIN" "$@"
`;

/** Builds the release from git's history, on today's packages. Returns its command, and settings for today's servers. */
export async function buildRelease(folder) {
  const archive = join(folder, 'release.tar');
  mkdirSync(folder, { recursive: true });
  await runProgram(['git', 'archive', '--output', archive, RELEASE, '--', '.', ':!test', ':!docs']);
  await runProgram(['tar', '-xf', archive], { cwd: folder });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  await runProgram([process.execPath, 'scripts/build.js'], { cwd: folder });

  const TEMPORAL_BIN = join(folder, 'temporal.sh');
  writeFileSync(TEMPORAL_BIN, withoutNewsFlag, { mode: 0o755 });
  const env = {
    TEMPORAL_BIN,
    REAL_TEMPORAL_BIN: await locate(TEMPORAL, process.env.TEMPORAL_BIN),
    REDIS_BIN: await locate(VALKEY, process.env.REDIS_BIN),
    POSTGRES_BIN: await locate(POSTGRES, process.env.POSTGRES_BIN),
  };
  return { main: join(folder, 'dist/cli/main.js'), env };
}
