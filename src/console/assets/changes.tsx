import { usePortfolio } from '../context/portfolio.js';
import { sentence } from '../text/words.js';
import { Swatch } from '../ui/layout.js';
import { Badge } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { describe } from './describe.js';
import type { Change } from './fragments.js';
import { fieldLabel, kindOf } from './kinds.js';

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
