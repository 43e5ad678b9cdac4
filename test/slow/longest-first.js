import Sequencer from '@jest/test-sequencer';

/** Jest knows no timings in a fresh clone, and would leave these to run alone at the end. */
const LONGEST = /\/(install|privacy|audit)\.test\.ts$/;

export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => LONGEST.test(b.path) - LONGEST.test(a.path));
  }
}
