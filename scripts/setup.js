// Makes a fresh clone runnable: installs the packages unless they match the lockfile, then builds.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});

const installed = packagesIn('node_modules/.package-lock.json');
const isStale = Object.entries(packagesIn('package-lock.json')).some(
  ([path, { version, optional, devOptional }]) =>
    path && !optional && !devOptional && installed[path]?.version !== version,
);
if (isStale) {
  console.log('Installing packages...');
  execFileSync('npm', ['ci', '--include=dev', '--loglevel=error'], { stdio: 'inherit' });
}
await import('./build.js');
