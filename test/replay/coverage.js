// Replays every history against workflows/ with Istanbul's counters in it, and lists what no history reaches.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { transformSync } from '@swc/core';
import { bundleWorkflowCode } from '@temporalio/worker';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { historyFiles } from './histories.js';
import { replay, silent } from './replayer.js';

const instrumenter = createInstrumenter({
  esModules: true,
  parserPlugins: ['typescript'],
  coverageGlobalScope: 'globalThis',
  coverageGlobalScopeFunc: false,
});

/** The statements and the branches' arms of the file that was instrumented last. */
function placesIn(path, source) {
  const { statementMap, branchMap } = instrumenter.lastFileCoverage();
  const place = (kind, id, { start }, note = '') => ({
    kind,
    key: `${path} ${kind} ${id}`,
    where: `${path}:${start.line}`,
    text: note + source.split('\n')[start.line - 1].slice(start.column),
  });
  return [
    ...Object.entries(branchMap).flatMap(([id, { loc, locations }]) =>
      locations.map((arm, index) =>
        arm.start.line
          ? place('branch', `${id}.${index}`, arm)
          : place('branch', `${id}.${index}`, loc, 'the else of: '),
      ),
    ),
    ...Object.entries(statementMap).map(([id, location]) => place('statement', id, location)),
  ];
}

async function bundleWithCounters(folder) {
  for (const name of ['domain', 'workflows'])
    cpSync(join('dist', name), join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));

  const places = [];
  for (const name of readdirSync('workflows', { recursive: true })
    .filter((each) => each.endsWith('.ts'))
    .sort()) {
    const path = join('workflows', name);
    const source = readFileSync(path, 'utf8');
    const { code } = transformSync(instrumenter.instrumentSync(source, path), {
      jsc: { parser: { syntax: 'typescript' }, target: 'es2023', rewriteRelativeImportExtensions: true },
    });
    writeFileSync(join(folder, path.replace(/ts$/, 'js')), code);
    places.push(...placesIn(path, source));
  }

  const workflowBundle = await bundleWorkflowCode({
    workflowsPath: join(folder, 'workflows/index.js'),
    workflowInterceptorModules: [
      join(folder, 'workflows/runtime/interceptors.js'),
      resolve('test/replay/coverage-interceptor.js'),
    ],
    failureConverterPath: resolve('dist/temporal/failure-converter.cjs'),
    logger: silent,
  });
  return { workflowBundle, places };
}

const folder = mkdtempSync(join(tmpdir(), 'kaitsu-coverage-'));
const { workflowBundle, places } = await bundleWithCounters(folder).finally(() =>
  rmSync(folder, { recursive: true }),
);

const reached = new Set();
const sink = { fn: (_, keys) => keys.forEach((key) => reached.add(key)), callDuringReplay: true };
const failures = await replay(historyFiles(), { workflowBundle, sinks: { coverage: { reached: sink } } });

for (const kind of ['branch', 'statement']) {
  const all = places.filter((place) => place.kind === kind);
  const missed = all.filter(({ key }) => !reached.has(key));
  console.log(`\nBy ${kind}: ${all.length - missed.length} of ${all.length} reached`);
  for (const { where, text } of missed) console.log(`  ${where}  ${text}`);
}
for (const { file, message } of failures) console.log(`FAILED ${file}: ${message}`);
process.exitCode = failures.length > 0 ? 1 : 0;
