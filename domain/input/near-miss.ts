import { distance } from 'fastest-levenshtein';
import { fold } from './fold.ts';

const letters = (name: string): string =>
  fold(name)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const sorted = (text: string): string => Array.from(text).sort().join('');

/** The known name that was probably meant: the same but for case, separators, order, or a slip or two. */
export function nearMiss(name: string, known: readonly string[]): string | undefined {
  const typed = letters(name);
  const allowed = Math.min(2, Math.floor(typed.length / 6));
  return known
    .flatMap((each) => {
      const meant = letters(each);
      if (Math.abs(meant.length - typed.length) > allowed) return [];
      const slips = distance(typed, meant);
      return slips <= allowed || sorted(typed) === sorted(meant) ? { each, slips } : [];
    })
    .sort((a, b) => a.slips - b.slips)[0]?.each;
}

/** As `nearMiss`, for a request's keys. Those are short, so a letter too few or too many counts at any length. */
export function nearKey(name: string, known: readonly string[]): string | undefined {
  const typed = letters(name);
  const isNear = (key: string): boolean => {
    // Among four letters, another letter makes another word: `mode` is no slip for `code`.
    const shortest = key.length === typed.length ? 5 : 3;
    return typed.length >= shortest && distance(typed, key) <= (typed.length >= 10 ? 2 : 1);
  };
  return nearMiss(name, known) ?? known.find((key) => isNear(letters(key)));
}

const FILLER_WORDS = ['new', 'is', 'enable', 'enabled', 'at', 'on', 'for', 'date', 'time', 'line', 'number'];

const stem = (name: string): string =>
  name
    .split(/[^a-z\d]+|(?=\d)/i)
    .flatMap((part) => part.split(/(?<=[a-z])(?=[A-Z])/))
    .map(letters)
    .filter((word) => !FILLER_WORDS.includes(word))
    .join('');

/** The key that `name` shortens or rewords: `config` for `configurations`, `eid` for `newEid`. */
export function looselyMeant(name: string, known: readonly string[]): string | undefined {
  const typed = stem(name);
  return known.find((key) => (typed.length >= 4 ? stem(key).startsWith(typed) : stem(key) === typed));
}

/** The end of a sentence about an unknown name. */
export const didYouMean = (meant: string | undefined): string => (meant ? `. Did you mean ${meant}?` : '');
