import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { ok } from '../test/support/http.js';
import { kenAll, kenAllRome } from '../test/support/postcodes.js';
import { inTurns, MEASURES, median, memoryOf, printRow, report, timed } from './tools.js';

const ROWS = 125_000;
const FILES = { 'utf_ken_all.csv': kenAll, 'KEN_ALL_ROME.CSV': kenAllRome };

/** All different, and out of order, as in the real files. */
const codeOf = (row) => String((row * 7919) % 10_000_000).padStart(7, '0');

function madeUpRow(_, row) {
  const [note, latinNote] = row % 15 === 0 ? ['（１～１９丁目）', '(1-19-CHOME)'] : ['', ''];
  const city = row % 1900;
  const japanese = ['北海道', `見本${city}市\u3000中央区`, `本町${row}${note}`];
  return [codeOf(row), ...japanese, 'HOKKAIDO', `MIHON${city} SHI CHUO KU`, `HONCHO${row}${latinNote}`];
}

function reportAdded(measure, ours, baseline, unit, atMost) {
  const added = ours - baseline;
  const [shown, base, more] = [ours, baseline, added].map((value) => `${value.toFixed(0)} ${unit}`);
  const verdict = added <= atMost ? 'met' : 'MISSED';
  printRow(MEASURES, measure, shown, base, `${more} more`, `at most ${atMost} more: ${verdict}`);
}

async function footprint(stack, settings) {
  let api;
  const ms = await timed(async () => (api = await stack.startApi(settings)));
  const memory = memoryOf(api);
  await api.stop('SIGKILL');
  return { ms, memory };
}

/** Both sides are given a list of paths, so that the load costs the same to make. */
const rateOf = (url, pathOf) => async () => {
  let sent = 0;
  const { requests, duration, non2xx, errors } = await autocannon({
    url,
    connections: 32,
    duration: 1,
    requests: [{ setupRequest: (request) => ({ ...request, path: pathOf(sent++) }) }],
  });
  if (non2xx + errors > 0) throw new Error(`${non2xx + errors} requests to ${pathOf(0)} failed`);
  return requests.total / duration;
};

export async function postcodes(stack) {
  const rows = Array.from({ length: ROWS }, madeUpRow);
  const files = Object.entries(FILES).map(([name, write]) => {
    const POSTCODE_FILE = join(stack.settings.DATA_DIR, name);
    writeFileSync(POSTCODE_FILE, write(rows));
    return { POSTCODE_FILE };
  });

  const starts = [{}, ...files].map((settings) => () => footprint(stack, settings));
  const [without, ...withFile] = (await inTurns({ rounds: 3, warmUp: 0 }, ...starts)).map((rounds) => ({
    ms: median(rounds.map(({ ms }) => ms)),
    memory: median(rounds.map(({ memory }) => memory)),
  }));
  for (const [index, name] of Object.keys(FILES).entries()) {
    const { ms, memory } = withFile[index];
    reportAdded(`API start with 125,000 rows of ${name}, against none`, ms, without.ms, 'ms', 1000);
    reportAdded('Its memory', memory, without.memory, 'MiB', 60);
  }

  const api = await stack.startApi(files[0]);
  const lookUp = (row) => `/api/address/lookup/zip/${codeOf(row % ROWS)}`;
  if (ok(await api.get(lookUp(ROWS - 1))).addresses[0].town !== `本町${ROWS - 1}`)
    throw new Error('The last row was not found');
  const [ours, catalog] = await inTurns(
    { rounds: 15, warmUp: 3 },
    rateOf(api.url, lookUp),
    rateOf(api.url, () => '/api/public/services/internet'),
  );
  report(
    'Look-ups of different codes, against the warm catalog',
    median(ours),
    median(catalog),
    'requests/s',
    {
      atLeast: 0.9,
    },
  );
}
