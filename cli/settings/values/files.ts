// The kinds of value that name a file.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { parsedBy, text } from './basic.ts';

/** Windows editors save with a byte-order mark, and PowerShell as UTF-16. */
export function decodeText(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

const lineAt = (content: string, offset: number): number => content.slice(0, offset).split('\n').length;

/** Any other encoding is refused, since Shift JIS and Latin-1 cannot be told apart for certain. */
export function encodingProblem(content: string): string | undefined {
  const offset = content.search(/[\0\uFFFD]/);
  return offset < 0 ? undefined : `line ${lineAt(content, offset)} is not in UTF-8. Save the file as UTF-8`;
}

const textFile = text.pipe(
  parsedBy(
    'names no file that can be read. A relative path starts at the working directory',
    (path: string) => decodeText(readFileSync(path)),
  ),
);

export const privateKeyFile = textFile.pipe(
  parsedBy('names a file that holds no PEM private key, or one with a passphrase', (pem: string) =>
    createPrivateKey(pem),
  ),
);

export const certificateFile = textFile.pipe(
  parsedBy('names a file that holds no PEM certificate', (pem: string) => {
    new X509Certificate(pem);
    return Buffer.from(pem);
  }),
);

const STRAY_COMMA = 'a name or a value is missing. No comma may follow the last entry';
const SYNTAX_ADVICE: Record<string, string> = {
  PropertyNameExpected: STRAY_COMMA,
  ValueExpected: STRAY_COMMA,
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing before this',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'there is more after the last }',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'a closing " is missing',
};
const PLAIN_CHARACTERS =
  'JSON needs straight double quotes, half-width spaces and punctuation, and no text around it';

function syntaxProblem(content: string, { error, offset }: ParseError): string {
  const column = offset - content.slice(0, offset).lastIndexOf('\n');
  const advice = SYNTAX_ADVICE[printParseErrorCode(error)] ?? PLAIN_CHARACTERS;
  return `line ${lineAt(content, offset)}, column ${column} is not JSON: ${advice}`;
}

/** `JSON.parse` would keep the last of two equal keys, and say nothing. */
function repeatedKeys(content: string, { type, children = [] }: Node, path: string[] = []): string[] {
  if (type !== 'object') return children.flatMap((child) => repeatedKeys(content, child, path));
  const keyOf = (property: Node): string => String(property.children?.[0]?.value);
  return children.flatMap((property) => {
    const here = [...path, keyOf(property)];
    const first = children.find((each) => keyOf(each) === keyOf(property)) ?? property;
    if (first === property) return repeatedKeys(content, property, here);
    const lines = [first, property].map(({ offset }) => lineAt(content, offset));
    return `${here.join('.')} is given twice, on lines ${lines.join(' and ')}. Make the two one`;
  });
}

function jsonProblems(content: string): string[] {
  if (content.trim() === '') return ['names an empty file. Put {} in it, or leave the setting out'];
  const errors: ParseError[] = [];
  const tree = parseTree(content, errors, { disallowComments: true });
  const problem = encodingProblem(content) ?? (errors[0] && syntaxProblem(content, errors[0]));
  return problem ? [problem] : tree ? repeatedKeys(content, tree) : [];
}

export const jsonFile = textFile.transform((content, context): unknown => {
  const problems = jsonProblems(content);
  for (const problem of problems) context.addIssue(problem);
  return problems.length > 0 ? z.NEVER : JSON.parse(content);
});
