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
    .map((each) => ({ each, slips: distance(typed, letters(each)) }))
    .filter(({ each, slips }) => slips <= allowed || sorted(typed) === sorted(letters(each)))
    .sort((a, b) => a.slips - b.slips)[0]?.each;
}

/** The end of a sentence about an unknown name. */
export const didYouMean = (meant: string | undefined): string => (meant ? `. Did you mean ${meant}?` : '');
