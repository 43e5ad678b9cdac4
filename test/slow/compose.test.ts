// Runs docker-compose.yml without Docker: its commands, settings, scripts and health checks, on local servers.
import { execFile, spawn } from 'node:child_process';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { parseEnv, promisify } from 'node:util';
import { parse } from 'yaml';
import { dev } from '../../dist/cli/settings/schema.js';
import { locate, POSTGRES, TEMPORAL, VALKEY } from '../../dist/cli/stack/binaries.js';
import { fromCondaForge } from '../../dist/cli/stack/conda-forge.js';
import { localEnvironment } from '../../dist/cli/stack/environment.js';
import { startPostgres } from '../../dist/cli/stack/postgres.js';
import { startSandboxFor } from '../../dist/cli/stack/sandbox.js';
import { connectDatabase } from '../../dist/store/connections.js';
import { newCustomer, placeOrder } from '../support/customers.js';
import { httpClient, ok } from '../support/http.js';
import { freePort, freePorts } from '../support/ports.js';
import { sandboxClient } from '../support/sandbox.js';
import { sharedServices } from '../support/stack.js';
import { until } from '../support/until.js';

const exec = promisify(execFile);
const text = (path) => readFileSync(path, 'utf8');
const COMPOSE = text('docker-compose.yml');
const DOCKERFILE = text('Dockerfile');
const { services: declared } = parse(COMPOSE, { merge: true });
const instruction = (name) => new RegExp(`^${name} (.+)$`, 'm').exec(DOCKERFILE)[1];

const scratch = mkdtempSync(join(tmpdir(), 'kaitsu-compose-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const DOCKER_COMPOSE = {
  names: ['docker-compose'],
  id: 'docker-compose-5.5.1',
  sources: () => fromCondaForge('docker-compose=5.5.1'),
  advice: 'Put docker-compose on PATH.',
};

test('Compose accepts the file, once the passwords are set', async () => {
  const [program, cwd] = [await locate(DOCKER_COMPOSE), mkdtempSync(join(scratch, 'project-'))];
  function config(file, dotEnv) {
    writeFileSync(join(cwd, 'docker-compose.yml'), file);
    writeFileSync(join(cwd, '.env'), dotEnv);
    return exec(program, ['--profile', 'sandbox', 'config'], { cwd, env: { HOME: cwd } });
  }
  const filledIn = text('.env.example').replace(/_PASSWORD=$/gm, '_PASSWORD=secret');
  const refusal = (words) => ({ stderr: expect.stringContaining(words) });

  const { stdout, stderr } = await config(COMPOSE, filledIn);
  expect(stderr).toBe('');
  expect(parse(stdout).services.worker.environment.REDIS_URL).toBe('redis://:secret@redis:6379');
  await expect(config(COMPOSE, text('.env.example'))).rejects.toMatchObject(refusal('Set it in .env'));
  await expect(config(COMPOSE.replace('healthcheck:', 'health_check:'), filledIn)).rejects.toMatchObject(
    refusal('health_check'),
  );
}, 300_000);

test('images are pinned, ports stay on loopback, servers are checked, and Kaitsu is not root', () => {
  const all = Object.values(declared);
  for (const image of [instruction('FROM'), ...all.flatMap(({ image }) => image ?? [])])
    expect(image).toMatch(/:\d+\.\d+/);
  for (const port of all.flatMap(({ ports = [] }) => ports)) expect(port).toMatch(/^127\.0\.0\.1:/);
  expect(Object.keys(declared).filter((name) => !declared[name].healthcheck)).toEqual([
    'temporal-schema',
    'temporal-namespaces',
    'migrate',
  ]);
  expect(instruction('USER')).toBe('1000:1000');
});

describe('run natively', () => {
  const app = join(scratch, 'app');
  const secret = () => randomBytes(32).toString('hex');
  const stops = [];
  let dotEnv, services, ports, simulators, PATH;

  /** The file as Compose would read it, with every host on loopback and every port moved to a free one. */
  async function localise() {
    const { TEMPORAL_PORT } = sharedServices().settings;
    ports = { 7233: TEMPORAL_PORT };
    for (const [port] of COMPOSE.matchAll(/\b(4\d{3}|5432|6379|9464)\b/g)) ports[port] ??= await freePort();
    for (const name of ['postgres', 'redis', 'temporal']) {
      const [, published, inner] = declared[name].ports[0].split(':');
      ports[published] = ports[inner];
    }
    const local = (value) =>
      value
        .replace(/\b\d{4}\b/g, (port) => ports[port] ?? port)
        .replace(/\b(postgres|redis|temporal)(?=:\d{4,5}\b)/g, '127.0.0.1')
        .replace(
          /\$\{(\w+)(?::([-?])([^}]*))?}/g,
          (_, name, operator, rest) => dotEnv[name] || (operator === '-' ? rest : ''),
        );
    return JSON.parse(JSON.stringify(declared), (_, value) =>
      typeof value === 'string' ? local(value) : value,
    );
  }

  function launch([command, ...args], env) {
    const child = spawn(command, args, { cwd: app, env: { PATH, HOME: process.env.HOME, ...env } });
    const running = { child, output: '', ended: once(child, 'close').then(([status]) => status) };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (running.output += data));
    running.stop = () => (child.kill('SIGTERM'), running.ended);
    stops.push(running.stop);
    return running;
  }

  const kaitsu = ({ command, env_file, environment }, changes) =>
    launch([...JSON.parse(instruction('ENTRYPOINT')), ...command], {
      ...parseEnv(instruction('ENV').replaceAll(' ', '\n')),
      ...(env_file && dotEnv),
      ...environment,
      HOST: '127.0.0.1',
      ...changes,
    });

  const expectToPass = async (running) =>
    expect([await running.ended, running.output]).toEqual([0, expect.any(String)]);

  async function upAndHealthy(name, changes) {
    const running = kaitsu(services[name], changes);
    const [, command, ...args] = services[name].healthcheck.test;
    await until(async () => running.child.exitCode !== null || (await exec(command, args)), 150_000);
    if (running.child.exitCode !== null) throw new Error(running.output);
    return running;
  }

  async function expectAnOrderToActivate(apiPort, sandboxPort) {
    const [api, sandbox] = [
      httpClient(`http://127.0.0.1:${apiPort}`),
      sandboxClient(`http://127.0.0.1:${sandboxPort}`),
    ];
    const stack = { api, sandbox, run() {} };
    const customer = await newCustomer(stack);
    const { sfOrderId } = await placeOrder(stack, customer);
    await sandbox.approve(sfOrderId);
    await until(
      async () => ok(await customer.api.get(`/api/orders/${sfOrderId}`)).activationStatus === 'Activated',
    );
  }

  beforeAll(async () => {
    mkdirSync(join(app, 'secrets'), { recursive: true });
    for (const [, from, to] of DOCKERFILE.matchAll(/^COPY --from=build \/app\/(\S+) (\S+)$/gm))
      if (from !== 'node_modules') cpSync(from, join(app, to), { recursive: true });
    for (const file of ['package-lock.json', '.npmrc']) cpSync(file, join(app, file));
    const copy = (how) => exec('cp', [how, realpathSync('node_modules'), join(app, 'node_modules')]);
    await copy('-al').catch(
      () => (rmSync(join(app, 'node_modules'), { recursive: true, force: true }), copy('-a')),
    );
    // npm would write through the hard link.
    rmSync(join(app, 'node_modules/.package-lock.json'));
    await exec(process.execPath, [resolve(/&& node (\S+)$/m.exec(DOCKERFILE)[1])], { cwd: app });
    symlinkSync(await locate(TEMPORAL, process.env.TEMPORAL_BIN), join(scratch, 'temporal'));
    PATH = [scratch, dirname(process.execPath), process.env.PATH].join(delimiter);

    // Only the blanks of .env.example are filled in, with a sandbox standing in for the real providers.
    simulators = dev.parse({ ...(await freePorts()), DATA_DIR: scratch });
    const answers = {
      ...localEnvironment(simulators),
      POSTGRES_PASSWORD: secret(),
      REDIS_PASSWORD: secret(),
      CODEC_TOKEN: secret(),
      WHMCS_CUSTOMER_NUMBER_FIELD_ID: '198',
      PORTAL_ORIGINS: 'https://portal.example.jp',
    };
    const example = Object.entries(parseEnv(text('.env.example')));
    dotEnv = Object.fromEntries(example.map(([name, value]) => [name, value || (answers[name] ?? '')]));
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    writeFileSync(join(app, dotEnv.SF_PRIVATE_KEY_PATH), privateKey.export({ type: 'pkcs8', format: 'pem' }));
    services = await localise();

    const password = services.postgres.environment.POSTGRES_PASSWORD;
    const [folder, logPath] = [join(scratch, 'postgres'), join(scratch, 'postgres.log')];
    const binary = await locate(POSTGRES, process.env.POSTGRES_BIN);
    stops.push((await startPostgres({ binary, folder, logPath, password, port: ports[5432] })).stop);
    const db = connectDatabase(`postgresql://kaitsu:${password}@127.0.0.1:${ports[5432]}/postgres`, console);
    for (const statement of ['CREATE DATABASE kaitsu', ...text('deploy/databases.sql').match(/^CREATE.+/gm)])
      await db.$executeRawUnsafe(statement);
    await db.$disconnect();

    const where = ['--bind', '127.0.0.1', '--port', String(ports[6379]), '--dir', scratch];
    const redis = launch(
      [await locate(VALKEY, process.env.REDIS_BIN), ...services.redis.command.slice(1), ...where],
      { LC_ALL: 'C' },
    );
    await until(() => redis.output.includes('Ready to accept'));

    const {
      entrypoint,
      command: [script, ...names],
      environment,
    } = services['temporal-namespaces'];
    const createNamespaces = () =>
      launch([...entrypoint, script.replace('/deploy', resolve('deploy/temporal')), ...names], environment);
    await expectToPass(createNamespaces());
    await expectToPass(createNamespaces());
  }, 300_000);

  afterAll(async () => {
    for (const stop of stops.reverse()) await stop();
  });

  test("the image's packages take under 503 MB", async () => {
    const { stdout } = await exec('du', ['-sk', join(app, 'node_modules')]);
    expect(parseInt(stdout) * 1024).toBeLessThan(503e6);
  });

  test('production takes an order through, passes the doctor and stops cleanly', async () => {
    const sandbox = await startSandboxFor(
      { ...simulators, PORT: ports[4000] },
      { ...dotEnv, ...services.api.environment, SF_PRIVATE_KEY_PATH: join(app, dotEnv.SF_PRIVATE_KEY_PATH) },
    );
    stops.push(() => sandbox.close());
    await expectToPass(kaitsu(services.migrate));
    const running = await Promise.all([
      // Each container has its own ports. Here the API and the worker share them.
      upAndHealthy('api', { METRICS_PORT: String(await freePort()) }),
      upAndHealthy('worker'),
      upAndHealthy('codec-server'),
    ]);

    await expectAnOrderToActivate(ports[4000], simulators.SANDBOX_PORT);
    const doctor = kaitsu({ ...services.api, command: ['doctor'] });
    await expectToPass(doctor);
    expect(doctor.output).toContain(' 0 failed');
    expect(doctor.output).toContain('ok    Settings');
    const codec = httpClient(`http://127.0.0.1:${ports[4020]}`);
    expect((await codec.post('/decode', {})).status).toBe(401);
    ok(await codec.post('/decode', {}, { authorization: `Bearer ${dotEnv.CODEC_TOKEN}` }));
    expect(await Promise.all(running.map(({ stop }) => stop()))).toEqual([0, 0, 0]);
  }, 400_000);

  test('the sandbox profile takes an order through, on the same servers', async () => {
    const DATA_DIR = join(scratch, 'data');
    const sandbox = await upAndHealthy('sandbox', {
      ...(await freePorts()),
      ...services.sandbox.environment,
      DATA_DIR,
    });
    await until(() => sandbox.output.includes('ready'));
    await expectAnOrderToActivate(ports[4100], ports[4010]);
    expect(readdirSync(join(DATA_DIR, 'logs')).sort()).toEqual(['api.log', 'worker.log']);
    expect(await sandbox.stop()).toBe(0);
  }, 400_000);
});
