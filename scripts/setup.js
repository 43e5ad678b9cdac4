// Makes a fresh clone runnable: installs the packages if the lockfile has changed, then builds.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm writes its own copy of the lockfile moments before the project's.
if (modified('node_modules/.package-lock.json') < modified('package-lock.json') - 5000) {
  console.log('Installing packages...');
  execFileSync('npm', ['ci', '--include=dev', '--loglevel=error'], { stdio: 'inherit' });
}
await import('./build.js');
