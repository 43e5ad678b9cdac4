import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XMLParser } from 'fast-xml-parser';

export const PROJECT = fileURLToPath(new URL('../../integrations/salesforce', import.meta.url));

const parser = new XMLParser({ ignoreDeclaration: true });
const paths = readdirSync(PROJECT, { withFileTypes: true })
  .filter(({ name }) => name !== 'node_modules')
  .flatMap((entry) =>
    entry.isDirectory()
      ? readdirSync(join(PROJECT, entry.name), { recursive: true }).map((path) => join(entry.name, path))
      : entry.name,
  )
  .sort();

/** XML does not say whether an element is one of a list. */
export const many = (value) => [value ?? []].flat();

export const parseXml = (xml) => parser.parse(xml, true);

/** The project's files whose names end so. */
export const files = (ending) =>
  paths
    .filter((path) => path.endsWith(ending))
    .map((path) => ({
      path,
      name: basename(path, ending),
      text: readFileSync(join(PROJECT, path), 'utf8'),
    }));

/** The contents of each metadata file of one kind, such as `flow`, by name. */
export const components = (kind) =>
  Object.fromEntries(
    files(`.${kind}-meta.xml`).map(({ name, text }) => [name, Object.values(parseXml(text))[0]]),
  );

const TESTS = {
  EqualTo: ({ stringValue }, now) => now === stringValue,
  IsChanged: ({ booleanValue }, now, before) => (now !== before) === booleanValue,
};

/** Whether a record-triggered Flow starts on this edit. */
export function starts({ start }, before, after) {
  const results = many(start.filters).map(({ field, operator, value }) =>
    TESTS[operator](value, after[field], before[field]),
  );
  const logic = start.filterLogic.replaceAll('AND', '&&').replaceAll('OR', '||');
  return new Function(`return ${logic.replace(/\d+/g, (position) => results[position - 1])}`)();
}

/** What the Retry action writes to this Order, by the decision in its Flow. Undefined if it writes nothing. */
export function retryEdit(order) {
  const { decisions, recordUpdates } = components('flow').Kaitsu_Retry_Activation;
  const rule = decisions.rules.find(({ conditions }) =>
    conditions.every(({ leftValueReference, operator, rightValue }) =>
      TESTS[operator](rightValue, order[leftValueReference.split('.')[1]]),
    ),
  );
  const next = (rule?.connector ?? decisions.defaultConnector).targetReference;
  const assignment = recordUpdates.find(({ name }) => name === next)?.inputAssignments;
  return assignment && { [assignment.field]: assignment.value.stringValue };
}
