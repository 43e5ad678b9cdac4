import { escapeUTF8 } from 'entities';
import Mustache from 'mustache';
import type { Language } from '../../domain/customer.ts';
import { fullName } from './formats.ts';
import { LETTERS, type Letter, type LetterKind } from './letters.ts';
import { builtInTemplates, LAYOUT, type Templates } from './template-files.ts';

export interface Message {
  subject: string;
  text: string;
  html?: string;
  copySupport?: boolean;
}

/** Whom a mail is for, as far as is known. With no email, support gets it. */
export interface Reader {
  email?: string;
  language?: Language;
  firstName?: string;
  lastName?: string;
}

export interface ComposeSettings {
  defaultLanguage: Language;
  overrides?: Templates;
  portalUrl?: string;
}

type View = Record<string, string>;

/** Before Mustache sees them, so that not even `{{{name}}}` lets a value become markup. */
const escaped = (view: View): View =>
  Object.fromEntries(Object.entries(view).map(([key, value]) => [key, escapeUTF8(value)]));

export function composer({ defaultLanguage, overrides = new Map(), portalUrl = '' }: ComposeSettings) {
  const templates = new Map([...builtInTemplates(), ...overrides]);

  function render(file: string, view: View): string {
    const source = templates.get(file);
    if (source === undefined) throw new Error(`There is no template ${file}`);
    return Mustache.render(source, view, undefined, { escape: String });
  }

  return (letter: Letter, { language = defaultLanguage, firstName = '', lastName = '' }: Reader): Message => {
    const { copySupport }: LetterKind = LETTERS[letter.name];
    const name = fullName({ firstName, lastName }, language);
    const view = { ...letter.valuesIn(language), name, firstName, lastName, portalUrl };
    const stem = `${language}/${letter.name}`;
    const layout = templates.has(`${language}/${LAYOUT}`) ? `${language}/${LAYOUT}` : LAYOUT;

    const subject = render(`${stem}.subject`, view)
      .replace(/\s*[\r\n]\s*/g, ' ')
      .trim();
    const content = render(`${stem}.html`, escaped(view));
    return {
      subject,
      text: `${render(`${stem}.txt`, view).trimEnd()}\n`,
      html: render(layout, { ...escaped({ subject, language, portalUrl }), content }),
      copySupport,
    };
  };
}
