import { createHash } from 'node:crypto';

/** A stream of its own for each name, so that one customer's luck does not depend on who else plays. */
export function randomStream(...names) {
  let drawn = 0;
  const fraction = () =>
    createHash('sha256')
      .update(`${names.join('/')}/${drawn++}`)
      .digest()
      .readUInt32BE() /
    2 ** 32;
  const between = (least, most) => least + Math.floor(fraction() * (most - least + 1));

  /** One of `items`, each as likely as `weightOf` says. */
  function weighted(items, weightOf) {
    let left = fraction() * items.reduce((total, item) => total + weightOf(item), 0);
    return items.find((item) => (left -= weightOf(item)) < 0);
  }

  return {
    between,
    weighted,
    chance: (odds) => fraction() < odds,
    pick: (items) => items[between(0, items.length - 1)],
    /** One of the keys, each as likely as its value says. */
    choose: (weights) => weighted(Object.keys(weights), (key) => weights[key]),
    digits: (count) => Array.from({ length: count }, () => between(0, 9)).join(''),
  };
}
