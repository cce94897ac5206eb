import { KINDS } from '../../dist/dispatch/assets/kinds.js';
import { defaultOf } from '../../dist/dispatch/fields/declaration.js';
import { code, section, table } from './markdown.js';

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
    // Outages have a section of their own.
    const inner =
      field.fields && name !== 'outages' ? rowsOf(field, `${prefix}${name}${field.type === 'list' ? '[]' : ''}.`) : [];
    return [cells, ...inner];
  });
}

/** Kinds with the same fields share a table. */
export function assetFields() {
  const slotsOfTable = new Map();
  for (const kind of KINDS) {
    const fields = table(['Field', 'Unit', 'Default', 'Meaning'], rowsOf(kind));
    slotsOfTable.set(fields, [...(slotsOfTable.get(fields) ?? []), code(kind.slot + (kind.onlyKey ? '' : '[]'))]);
  }
  return [...slotsOfTable].map(([fields, slots]) => section(3, slots.join(' and '), fields));
}
