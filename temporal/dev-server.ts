/** Without these, Temporal's development server adds tens of milliseconds to every activity. */
const DYNAMIC_CONFIG = [
  'history.transferProcessorMaxPollRPS=1000',
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
  // Lets an id be used again at once, as by an Account's next Internet order.
  'history.workflowIdReuseMinimalInterval="0s"',
];
const SQLITE_PRAGMAS = ['journal_mode=WAL', 'synchronous=NORMAL'];
/** Passed only to a CLI that has them, since 1.7 refuses them. */
const NEWER_FLAGS = ['--ui-disable-news-fetch'];

export interface DevServerOptions {
  /** What `temporal server start-dev --help` prints. */
  help: string;
  port: number;
  uiPort: number;
  codecUrl: string;
  namespace: string;
  databasePath: string;
}

export const devServerArguments = ({
  help,
  port,
  uiPort,
  codecUrl,
  namespace,
  databasePath,
}: DevServerOptions): string[] => [
  ...[
    'server',
    'start-dev',
    '--ip=127.0.0.1',
    `--port=${port}`,
    `--namespace=${namespace}`,
    `--db-filename=${databasePath}`,
  ],
  ...[`--ui-port=${uiPort}`, `--ui-codec-endpoint=${codecUrl}`],
  ...NEWER_FLAGS.filter((flag) => help.includes(flag)),
  ...DYNAMIC_CONFIG.map((value) => `--dynamic-config-value=${value}`),
  ...SQLITE_PRAGMAS.map((pragma) => `--sqlite-pragma=${pragma}`),
];
