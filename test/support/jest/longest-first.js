import { readFileSync } from 'node:fs';
import Sequencer from '@jest/test-sequencer';

const LONGEST = /\/(install|privacy|audit|upgrade|topology|year|chaos|replay|dev)\.test\.ts$/;
const STARTS_SERVERS = /support\/(stack|time-skipping|accounting|command)\.js/;

const rank = ({ path }) => (LONGEST.test(path) ? 0 : STARTS_SERVERS.test(readFileSync(path, 'utf8')) ? 1 : 2);

/** Jest knows no timings in a fresh clone, and would leave long files to run alone at the end. */
export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => rank(a) - rank(b));
  }
}
