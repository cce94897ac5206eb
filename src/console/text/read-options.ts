import type { Schema } from '../schema/graphql.js';

/** The controls under "How to read the file". */
export const READ_OPTIONS: Record<
  keyof Schema<'ReadOptionsInput'>,
  { label: string; type?: 'number' | 'list' | 'flag'; choices?: Record<string, string> }
> = {
  timeZone: { label: 'Time zone' },
  date: { label: 'Day of the table (YYYY-MM-DD)' },
  dateOrder: {
    label: 'Date order',
    choices: { DMY: 'Day, month, year', MDY: 'Month, day, year', YMD: 'Year, month, day' },
  },
  decimal: { label: 'Decimal mark', choices: { POINT: 'Point', COMMA: 'Comma' } },
  stamp: { label: 'A time marks', choices: { START: "Its interval's start", END: "Its interval's end" } },
  stepMinutes: { label: 'Step (min)', type: 'number' },
  unit: { label: 'Unit' },
  duplicates: { label: 'Of duplicates keep', choices: { FIRST: 'The first', LAST: 'The last', MEAN: 'The mean' } },
  dropSkippedHour: { label: "Rows in spring's skipped hour", type: 'flag', choices: { yes: 'Leave them out' } },
  missing: { label: 'Marks for missing', type: 'list' },
  timeColumns: { label: 'Time columns', type: 'list' },
  keyColumns: { label: 'Key columns', type: 'list' },
  valueColumns: { label: 'Value columns', type: 'list' },
  knownAtColumn: { label: 'Column of known times' },
  headerRow: { label: 'Header row', type: 'number' },
  sheet: { label: 'Sheet' },
  table: { label: 'Table in the file', type: 'number' },
  separator: { label: 'Separator' },
  encoding: { label: 'Encoding' },
};
