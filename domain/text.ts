/** Providers count characters, and `length` counts 𠮷 as two. */
export const characterCount = (text: string): number => Array.from(text).length;

/** Cuts text to `max` characters, keeping surrogate pairs and variation selectors with their base. */
export function truncate(text: string, max: number): string {
  const characters = Array.from(text);
  if (characters.length <= max) return text;
  let end = max - 1;
  while (end > 0 && /\p{M}/u.test(characters[end] ?? '')) end--;
  return `${characters.slice(0, end).join('')}…`;
}

/** Shows only the last four digits of an ICCID or EID. */
export const maskDigits = (digits: string): string => digits.slice(-4).padStart(digits.length, '*');

/** Makes text safe to place in Markdown: it stays on one line and forms no link, image or tag. */
export const escapeMarkdown = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\`*_{}[\]()<>#!|~&:@.]/g, '\\$&');

/** A message without what differs from one customer to the next: quotations, and words with digits or an `@`. */
export const gist = (message: string): string =>
  message
    .replace(/"[^"]*"|(?<!\w)'[^']*'|「[^」]*」|[!-~]*[\d@][!-~]*/g, '')
    .replace(/\s+/g, ' ')
    .trim();
