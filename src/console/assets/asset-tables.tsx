import { usePortfolio } from '../context/portfolio.js';
import { sentence } from '../text/words.js';
import { Card, Swatch } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { ChangeAssets, type Head } from './asset-actions.js';
import { describe } from './describe.js';
import type { Assets, Profile } from './fragments.js';
import { assetsOf, KINDS, labelWithUnit, unitOf, type Asset, type AssetField, type Kind } from './kinds.js';

const takesWords = (profile: Profile | null) => profile?.forecast ?? profile?.weekly;

function lookOf({ name, type }: AssetField, rows: Asset[]) {
  const isShort =
    type === 'number' ||
    type === 'reference' ||
    type === 'choice' ||
    (type === 'profile' && rows.every((asset) => !takesWords(asset[name] as Profile | null)));
  return isShort ? 'number' : 'wide';
}

/** A group's values under the labels of the form. */
function labelled({ type, fields }: AssetField, value: unknown, currency: string): unknown {
  if (type === 'choice' && typeof value === 'string') return sentence(value);
  if (type !== 'group' || !value) return value;
  return Object.fromEntries(
    fields!.map((field) => [`${labelWithUnit(field, currency)}:`, (value as Asset)[field.name]]),
  );
}

/** With a `head`, the assets can be edited. */
function KindTable({ kind, rows, head }: { kind: Kind; rows: Asset[]; head?: Head }) {
  const { currency, timeZone } = usePortfolio();
  const fields = kind.fields.filter(({ name }) => rows.some((asset) => asset[name] != null));
  return (
    <Card
      title={rows.length > 1 ? `${kind.many} (${rows.length})` : kind.many}
      color={kind.color}
      actions={head && !kind.onlyKey && <ChangeAssets head={head} kind={kind} />}
    >
      <div className="assets">
        <Table
          rows={rows}
          rowKey={({ key }) => key}
          scrolls={rows.length > 10}
          columns={[
            {
              title: 'Asset',
              look: 'nowrap',
              cell: ({ key, name }) => (
                <>
                  {name ?? key}
                  {name && <small>{key}</small>}
                </>
              ),
            },
            ...fields.map((field): Column<Asset> => ({
              title: field.label,
              unit: unitOf(field, currency),
              look: lookOf(field, rows),
              cell: (asset) => describe(labelled(field, asset[field.name], currency), timeZone),
            })),
            {
              title: head && 'Actions',
              look: 'actions',
              cell: (asset) =>
                head && (
                  <>
                    <ChangeAssets head={head} kind={kind} asset={asset} />
                    <ChangeAssets head={head} kind={kind} asset={asset} removes />
                  </>
                ),
            },
          ]}
        />
      </div>
    </Card>
  );
}

export function AssetTables({ assets, head }: { assets: Assets; head?: Head }) {
  const absent = KINDS.filter((kind) => assetsOf(assets, kind).length === 0);
  return (
    <>
      {absent.length === KINDS.length && (
        <Empty>This version has no assets. A plant needs at least a load and something to supply it.</Empty>
      )}
      {KINDS.filter((kind) => !absent.includes(kind)).map((kind) => (
        <KindTable key={kind.slot} kind={kind} rows={assetsOf(assets, kind)} head={head} />
      ))}
      {head && absent.length > 0 && (
        <Card title="Other kinds of asset">
          <div className="facts">
            {absent.map((kind) => (
              <div key={kind.slot}>
                <Swatch color={kind.color} />
                {kind.one} <ChangeAssets head={head} kind={kind} />
              </div>
            ))}
          </div>
        </Card>
      )}
    </>
  );
}
