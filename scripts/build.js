// Builds dist/: the Prisma client, the JavaScript and the workflow bundle. Each part is skipped while its
// sources are unchanged, so a second start is quick. Types are checked by `npm run typecheck`, not here.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const SOURCE_FOLDERS = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include;

const filesIn = (folders) =>
  folders
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => statSync(path).isFile());

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

async function whenChanged(stamp, inputs, message, build) {
  const hash = createHash('sha256');
  for (const path of [...inputs, 'package.json', 'scripts/build.js'])
    hash.update(path).update(readFileSync(path));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(message);
  await build();
  write(stamp, digest);
}

await whenChanged(
  'store/generated/.stamp',
  filesIn(['prisma/schema']),
  'Generating the database client...',
  () =>
    execFileSync(
      process.execPath,
      ['node_modules/prisma/build/index.js', 'generate', '--config', 'prisma/config.js'],
      {
        env: { ...process.env, CHECKPOINT_DISABLE: '1' },
        stdio: 'pipe',
      },
    ),
);

const sources = filesIn(SOURCE_FOLDERS).filter((path) => !path.endsWith('.stamp'));
await whenChanged('dist/.sources', sources, 'Compiling...', async () => {
  const { transformFileSync } = await import('@swc/core');
  for (const path of sources) {
    if (!/\.c?ts$/.test(path)) {
      write(join('dist', path), readFileSync(path));
      continue;
    }
    const { code } = transformFileSync(path, {
      jsc: { parser: { syntax: 'typescript' }, target: 'es2023', rewriteRelativeImportExtensions: true },
      module: { type: path.endsWith('.cts') ? 'commonjs' : 'es6' },
    });
    write(join('dist', path.replace(/ts$/, 'js')), code);
  }
  chmodSync('dist/cli/main.js', 0o755);
});

await whenChanged(
  'dist/.workflows',
  filesIn(['workflows', 'domain']),
  'Bundling the workflows...',
  async () => {
    const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
    const workflowsPath = resolve('dist/workflows/index.js');
    const interceptors = resolve('dist/workflows/runtime/interceptors.js');
    const { code } = await bundleWorkflowCode({
      workflowsPath,
      workflowInterceptorModules: [interceptors],
      // Loaded once for all runs. Otherwise each has an AsyncLocalStorage of its own, and before Node.js 24
      // every promise of every run pays for all of them.
      preloadModules: [workflowsPath, interceptors],
      failureConverterPath: resolve('dist/temporal/failure-converter.cjs'),
      logger: new DefaultLogger('ERROR'),
    });
    write('dist/workflow-bundle.js', code);
  },
);
