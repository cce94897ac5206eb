type Maybe = number | null | undefined;

export const NO_VALUE = '–';
const formats = new Map<string, Intl.NumberFormat>();

function write(value: Maybe, options: Intl.NumberFormatOptions, unit = ''): string {
  if (value == null) return NO_VALUE;
  const name = JSON.stringify(options);
  if (!formats.has(name)) formats.set(name, new Intl.NumberFormat('en-GB', { signDisplay: 'negative', ...options }));
  const digits = formats.get(name)!.format(value).replace('-', '−');
  return unit === '' ? digits : `${digits}${unit === '%' ? '' : ' '}${unit}`;
}

export function fixed(value: Maybe, decimals: number, unit?: string): string {
  return write(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }, unit);
}

/** Decimals that give about four digits to the largest of some values. */
export function decimalsFor(values: readonly Maybe[]): number {
  const largest = values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  return largest >= 1000 ? 0 : largest >= 100 ? 1 : largest >= 10 ? 2 : 3;
}

/** A computed figure. */
export const amount = (value: Maybe, unit?: string) => fixed(value, value === 0 ? 0 : decimalsFor([value]), unit);
/** A figure that someone entered, in full. */
export const exact = (value: Maybe, unit?: string) => write(value, { maximumSignificantDigits: 12 }, unit);
export const money = (value: Maybe, currency?: string) => fixed(value, 2, currency);
export const toPercent = (share: Maybe) => (share == null ? null : share * 100);
export const percent = (share: Maybe, decimals = 1) => fixed(toPercent(share), decimals, '%');
export const signed = (text: string) => (/^[\d.,]*[1-9]/.test(text) ? `+${text}` : text);
export const count = (number: number, noun: string) => `${fixed(number, 0)} ${noun}${number === 1 ? '' : 's'}`;
export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
