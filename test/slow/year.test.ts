import { execFile } from 'node:child_process';

// A process of its own, since a year moves its process's clock.
const play = (flags: string) =>
  new Promise<{ hasPassed: boolean; output: string }>((resolve) =>
    execFile(process.execPath, ['test/year/run.js', ...flags.split(' ')], (error, stdout, stderr) =>
      resolve({ hasPassed: !error, output: stdout + stderr }),
    ),
  );

test('a small seeded year breaks no rule', async () => {
  const { hasPassed, output } = await play('--seed 4 --customers 6 --months 1 --pace 6');
  if (!hasPassed) throw new Error(output);
  // A year in which nothing happened would pass too.
  for (const action of ['approve', 'change-plan', 'top-up', 'work-finding'])
    expect(output).toMatch(new RegExp(`^Actions: .*\\b${action} \\d`, 'm'));
}, 900_000);
