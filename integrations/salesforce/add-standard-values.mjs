// Adds Kaitsu's Order statuses and Case origins to an org's own lists, as retrieved into a folder.
// A standard value set deploys whole and turns off every value that it leaves out, so none is shipped.
// This runs on an administrator's machine, so it needs nothing but Node.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const LISTS = [
  {
    list: 'OrderStatus',
    names: ['Pending Review', 'Approved', 'Reactivate', 'Rejected', 'Cancelled'],
    // Salesforce locks an Order in the Activated category, and Kaitsu writes to it after approval.
    category: 'Draft',
  },
  { list: 'CaseOrigin', names: ['Portal Website', 'Portal Automation'] },
];
const END = '</StandardValueSet>';

function stop(problem) {
  console.error(`${problem} Nothing was changed.`);
  process.exit(1);
}

function standardValue(name, category) {
  const rows = [`<fullName>${name}</fullName>`, '<default>false</default>', `<label>${name}</label>`];
  if (category) rows.push(`<groupingString>${category}</groupingString>`);
  return `    <standardValue>\n${rows.map((row) => `        ${row}\n`).join('')}    </standardValue>\n`;
}

function plan(folder, { list, names, category }) {
  const file = readdirSync(folder, { recursive: true }).find(
    (path) => basename(path) === `${list}.standardValueSet-meta.xml`,
  );
  const xml = file ? readFileSync(join(folder, file), 'utf8') : '';
  const own = xml.match(/<standardValue>.*?<\/standardValue>/gs);
  if (!own || !xml.includes(END))
    stop(`${folder} holds no ${list} values. Retrieve them from the org first.`);

  const ownValue = (name) => own.find((value) => value.includes(`<fullName>${name}</fullName>`));
  for (const name of names.filter(ownValue)) {
    if (ownValue(name).includes('<isActive>false<')) stop(`${list} "${name}" is inactive in this org.`);
    if (category && !ownValue(name).includes(`<groupingString>${category}<`))
      stop(`${list} "${name}" must be in the category ${category}.`);
  }
  const missing = names.filter((name) => !ownValue(name));
  const added = missing.map((name) => standardValue(name, category)).join('');
  return { list, missing, path: join(folder, file), xml: xml.replace(END, added + END) };
}

const [folder] = process.argv.slice(2);
if (!folder || !existsSync(folder)) stop('Usage: node add-standard-values.mjs <folder of retrieved lists>.');

for (const { list, missing, path, xml } of LISTS.map((wanted) => plan(folder, wanted))) {
  writeFileSync(path, xml);
  console.log(`${list}: added ${missing.join(', ') || 'nothing'}`);
}
