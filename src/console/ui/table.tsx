import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { useParameters } from '../context/addresses.js';
import { decimalsFor, fixed } from '../text/numbers.js';
import { Scroller } from './scroller.js';
import { Empty } from './states.js';

const ROWS_IN_VIEW = 13;

export type Column<Row> = { title: ReactNode; unit?: string } & (
  | { cell: (row: Row) => ReactNode; look?: 'number' | 'nowrap' | 'wide' | 'actions' }
  /** The numbers of a column share their decimals. */
  | { value: (row: Row) => number | null | undefined; decimals?: number }
);

interface Props<Row> {
  rows: readonly Row[];
  columns: readonly (Column<Row> | false)[];
  empty?: ReactNode;
  /** Long tables scroll under their header. */
  scrolls?: boolean;
  rowKey?: (row: Row) => string | number;
}

export function Table<Row>({ rows, columns, empty = 'Nothing to show.', scrolls, rowKey }: Props<Row>) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const shown = columns
    .filter((column) => column !== false)
    .map((column) => {
      if ('cell' in column) return column;
      const decimals = column.decimals ?? decimalsFor(rows.map(column.value));
      return { ...column, look: 'number', cell: (row: Row) => fixed(column.value(row), decimals) };
    });
  const table = (
    <Scroller label="Table" className={scrolls ? 'table scrolls' : 'table'}>
      <table>
        <thead>
          <tr>
            {shown.map(({ title, unit, look }, index) => (
              <th key={index} scope="col" className={look}>
                {title} {unit && <small>{unit}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, rowIndex) => (
            <tr key={rowKey?.(row) ?? rowIndex}>
              {shown.map(({ cell, look }, index) => (
                <td key={index} className={look}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
  if (!scrolls || rows.length <= ROWS_IN_VIEW) return table;
  return (
    <>
      {table}
      <small>{fixed(rows.length, 0)} rows. Scroll the table for the rest.</small>
    </>
  );
}

export const PagesFragment = graphql(`
  fragment Pages on PageInfo {
    hasNextPage
    endCursor
  }
`);

export function Pages({ pageInfo }: { pageInfo: ResultOf<typeof PagesFragment> }) {
  const { parameters, addressWith } = useParameters();
  if (!parameters.after && !pageInfo.hasNextPage) return null;
  return (
    <nav className="row end" aria-label="Pages">
      {parameters.after && (
        <Link className="button" href={addressWith({})}>
          First page
        </Link>
      )}
      {pageInfo.hasNextPage && (
        <Link className="button" href={addressWith({ after: pageInfo.endCursor })}>
          Next page
        </Link>
      )}
    </nav>
  );
}

/** A bar in a cell, on a scale that holds all the values `among` which it stands. Negative bars run left. */
export function Bar({ value, among, color }: { value: number; among: readonly number[]; color: string }) {
  const lowest = Math.min(0, ...among);
  const range = Math.max(0, ...among) - lowest || 1;
  const style = {
    marginLeft: `${((Math.min(value, 0) - lowest) / range) * 100}%`,
    width: `${(Math.abs(value) / range) * 100}%`,
    background: color,
  };
  return <div className="meter" style={style} />;
}
