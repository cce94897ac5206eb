export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const FIRST_YEAR = 1900;
const LAST_YEAR = 2200;
const CENTURY_PIVOT = 70;
/** How the months begin in English, German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages. */
const MONTH_NAMES = [
  /^(j[aä]n|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pvb]r/,
  /^(ma[yijg]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^a(ug|o[uû]|go)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][czs]/,
];
const YEAR_FIRST = /^(\d{4}) ?[-/._ 年년] ?(\d\d?|\p{Ll}{3,10}) ?[-/._ 月월] ?(\d\d?)(?!\d)(?: ?[日号일]|\.(?!\d))?/u;
const YEAR_LAST = /^(\d\d?)([-/._ ]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(?:\.(?!\d))?/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?:de )?(\p{Ll}{3,10})\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)(?!\d)/u;
const NAME_THEN_DAY = /^(\p{Ll}{3,10})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4})(?!\d)/u;
const COMPACT = /^(\d{4})(\d\d)(\d\d)/;
/** No month is 19 or 20, so this is never a date with the year first. A spreadsheet drops the leading zero. */
const COMPACT_YEAR_LAST = /^(\d\d?)(\d\d)((?:19|20)\d\d)(?= \d\d?:)/;

/** Midnight of a day as if it were in UTC; NaN if there is no such day. */
export function dayMs(year: number, month: number, day: number): number {
  const fullYear = year >= 100 ? year : year + (year < CENTURY_PIVOT ? 2000 : 1900);
  const isPlausible = fullYear >= FIRST_YEAR && fullYear <= LAST_YEAR && month >= 1 && month <= 12 && day >= 1;
  if (!isPlausible || !Number.isInteger(year + month + day)) return NaN;
  const ms = Date.UTC(fullYear, month - 1, day);
  return day <= 28 || ms < Date.UTC(fullYear, month, 1) ? ms : NaN;
}

export function monthNumber(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTH_NAMES.findIndex((name) => name.test(text)) + 1;
}

/** The date with which lower-case text begins, and what follows it. */
export function takeDate(text: string, order: DateOrder): { ms: number; rest: string } | undefined {
  const found = (match: RegExpExecArray, year: number, month: number, day: number) => {
    const ms = dayMs(Number(match[year]), monthNumber(match[month]!), Number(match[day]));
    return Number.isNaN(ms) ? undefined : { ms, rest: text.slice(match[0].length) };
  };
  let match;
  if ((match = COMPACT_YEAR_LAST.exec(text)))
    return order === 'ymd' ? undefined : order === 'dmy' ? found(match, 3, 2, 1) : found(match, 3, 1, 2);
  if ((match = YEAR_FIRST.exec(text) ?? COMPACT.exec(text)))
    return match[1]! < '1000' ? undefined : found(match, 1, 2, 3);
  if ((match = YEAR_LAST.exec(text))) {
    if (order === 'ymd') return match[1]!.length === 2 ? found(match, 1, 3, 4) : undefined;
    return order === 'dmy' ? found(match, 4, 3, 1) : found(match, 4, 1, 3);
  }
  if ((match = DAY_THEN_NAME.exec(text))) return found(match, 3, 2, 1);
  match = NAME_THEN_DAY.exec(text);
  return match ? found(match, 3, 1, 2) : undefined;
}
