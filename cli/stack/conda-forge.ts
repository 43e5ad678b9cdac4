import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installed, type Installable, type Source } from './cache.ts';
import { findOnPath, runProgram } from './programs.ts';

const CHANNEL = 'conda-forge';
const RATTLER_VERSION = '0.28.0';
const RATTLER_SCRIPT = fileURLToPath(new URL('rattler-install.py', import.meta.url));

export const INSTALLER_ADVICE =
  'Kaitsu installs it by itself on a machine that has micromamba, mamba, conda, or Python 3.10 or later with pip.';

/** Makes an environment in `prefix`. What it downloads goes to `downloads`, which no other process uses. */
type Installer = (packages: string[], prefix: string, downloads: string) => Promise<unknown>;

const withConda =
  (program: string): Installer =>
  (packages, prefix, downloads) => {
    // It refuses a folder that exists.
    rmSync(prefix, { recursive: true });
    const channel = ['--override-channels', '--channel', CHANNEL];
    return runProgram([program, 'create', '--yes', '--quiet', '--prefix', prefix, ...channel, ...packages], {
      env: {
        CONDA_PKGS_DIRS: downloads,
        MAMBA_ROOT_PREFIX: downloads,
        CONDA_REGISTER_ENVS: 'false',
        MAMBA_REGISTER_ENVS: 'false',
      },
    });
  };

/** The conda project's own library, for those who have only pip. */
const rattler = (python: string): Installable => ({
  id: `py-rattler-${RATTLER_VERSION}`,
  sources: () => [
    {
      how: 'with pip',
      install: (folder) =>
        runProgram([
          ...[python, '-m', 'pip', 'install', '--quiet', '--no-deps', '--only-binary=:all:'],
          ...['--target', folder, `py-rattler==${RATTLER_VERSION}`],
        ]),
    },
  ],
  advice: 'It needs Python 3.10 or later, with pip.',
});

const withRattler =
  (python: string): Installer =>
  async (packages, prefix, downloads) =>
    runProgram([python, RATTLER_SCRIPT, CHANNEL, prefix, ...packages], {
      env: { PYTHONPATH: await installed(rattler(python)), RATTLER_CACHE_DIR: downloads },
    });

function installers(): [name: string, Installer][] {
  const condas = ['micromamba', 'mamba', 'conda'].flatMap((name) => findOnPath(name) ?? []);
  const found = condas.map((program): [string, Installer] => [basename(program), withConda(program)]);
  const python = findOnPath('python3', 'python');
  return python ? [...found, ['py-rattler', withRattler(python)]] : found;
}

/** A source for each installer on this machine. Packages are named as in `postgresql=17.10`. */
export const fromCondaForge = (...packages: string[]): Source[] =>
  installers().map(([name, install]) => ({
    how: `from ${CHANNEL} with ${name}`,
    async install(folder) {
      const downloads = `${folder}.downloads`;
      await install(packages, folder, downloads).finally(() =>
        rmSync(downloads, { recursive: true, force: true }),
      );
    },
  }));
