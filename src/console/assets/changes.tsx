import { usePortfolio } from '../shell/portfolio.js';
import { sentence } from '../text/words.js';
import { Swatch } from '../ui/layout.js';
import { Badge } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { describe } from './describe.js';
import type { Change } from './fragments.js';
import { kindOf, labelWithUnit, type Kind } from './kinds.js';

/** A path such as `buyPrice.offset` in the words of the asset's form. */
export function fieldLabel(kind: Kind, path: string, currency: string): string {
  const [name, ...rest] = path.split('.');
  const field = kind.fields.find((each) => each.name === name);
  if (!field) return path;
  const inner = field.fields?.find((each) => each.name === rest[0]);
  if (inner || rest.length === 0 || rest[0] === 'constant') return labelWithUnit(inner ?? field, currency);
  return `${field.label}: ${rest.join(' ')}`;
}

export function AssetChanges({ changes, empty }: { changes: readonly Change[]; empty: string }) {
  const { currency, timeZone } = usePortfolio();
  const rows = changes.flatMap(({ key, kind, change, fields }) =>
    (change === 'CHANGED' ? fields : [null]).map((field) => ({ key, kind: kindOf(kind), change, field })),
  );
  return (
    <Table
      rows={rows}
      empty={empty}
      scrolls={rows.length > 12}
      columns={[
        {
          title: 'Asset',
          cell: ({ key, kind }) => (
            <>
              <Swatch color={kind.color} />
              {key}
            </>
          ),
        },
        {
          title: 'Change',
          cell: ({ kind, change, field }) =>
            field ? (
              fieldLabel(kind, field.field, currency)
            ) : (
              <Badge tone={change === 'ADDED' ? 'good' : 'bad'}>{sentence(change)}</Badge>
            ),
        },
        { title: 'Before', cell: ({ field }) => field && describe(field.before, timeZone) },
        { title: 'After', cell: ({ field }) => field && <ins>{describe(field.after, timeZone)}</ins> },
      ]}
    />
  );
}
