// Writes the tables of asset fields in docs/case-format.md from their declarations. `--check` only compares.
import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { KINDS } from '../dist/dispatch/assets/kinds.js';
import { defaultOf } from '../dist/dispatch/fields/declaration.js';
import { projectRoot, writeAtomically } from './files.js';

const PAGE = `${projectRoot}docs/case-format.md`;
const TABLES = /(?<=<!-- Written by `npm run schema`.*-->\n)[^]*(?=<!-- End of the written tables\. -->)/;

function rowsOf({ fields }, prefix = '') {
  return Object.entries(fields).flatMap(([name, field]) => {
    const limit = field.tighter ? ` A limit: ${field.tighter} is tighter.` : '';
    const notes = `${field.atMost ? ` At most \`${field.atMost}\`.` : ''}${limit}${field.runOnly ? ' Not stored.' : ''}`;
    const cells = [
      `\`${prefix}${name}${field.type === 'profile' ? '*' : ''}\``,
      field.type === 'flag' ? 'true or false' : field.unit?.replace('¤', 'currency'),
      defaultOf(field),
      field.meaning + notes,
    ];
    const row = `| ${cells.map((cell = '') => cell.replaceAll('|', '\\|')).join(' | ')} |`;
    // Outages have a section of their own.
    const inner =
      field.fields && name !== 'outages' ? rowsOf(field, `${prefix}${name}${field.type === 'list' ? '[]' : ''}.`) : [];
    return [row, ...inner];
  });
}

/** Kinds with the same fields share a table. */
function tables() {
  const slotsOfTable = new Map();
  for (const kind of KINDS) {
    const table = ['| Field | Unit | Default | Meaning |', '|-|-|-|-|', ...rowsOf(kind)].join('\n');
    slotsOfTable.set(table, [...(slotsOfTable.get(table) ?? []), `\`${kind.slot}${kind.onlyKey ? '' : '[]'}\``]);
  }
  return [...slotsOfTable].map(([table, slots]) => `\n### ${slots.join(' and ')}\n\n${table}\n\n`).join('');
}

const page = readFileSync(PAGE, 'utf8');
if (!TABLES.test(page)) throw new Error(`${PAGE} has lost the comments that mark its tables.`);
const current = await format(page.replace(TABLES, tables), { ...(await resolveConfig(PAGE)), filepath: PAGE });
if (!process.argv.includes('--check')) writeAtomically(PAGE, current);
else if (current.match(TABLES)[0] !== page.match(TABLES)[0])
  throw new Error(`${PAGE} is out of date; run \`npm run schema\`.`);
