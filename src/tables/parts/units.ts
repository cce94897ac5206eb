import { isCurrencyCode } from '../../core/currency.js';

const PREFIX_EXPONENTS = new Map(Object.entries({ '': 0, k: 3, m: 6, g: 9, t: 12, 万k: 7 }));
const CURRENCY_NAMES = new Map(
  Object.entries({
    '€': 'EUR',
    euro: 'EUR',
    euros: 'EUR',
    '£': 'GBP',
    us$: 'USD',
    a$: 'AUD',
    元: 'CNY',
    円: 'JPY',
    yen: 'JPY',
    원: 'KRW',
    '₩': 'KRW',
    '₹': 'INR',
    kč: 'CZK',
    руб: 'RUB',
    rmb: 'CNY',
    yuan: 'CNY',
    zł: 'PLN',
  }),
);
/** Marks that several currencies share: their size as a power of ten, and the currencies that they fit. */
const SHARED_MARKS = new Map<string, [number, RegExp]>([
  ['$', [0, /^(USD|AUD|CAD|NZD|SGD|HKD|MXN|CLP)$/]],
  ['¥', [0, /^(CNY|JPY)$/]],
  ['kr', [0, /^(DKK|NOK|SEK|ISK)$/]],
  ['ct', [-2, /^(EUR|USD|AUD|CAD|NZD)$/]],
  ['p', [-2, /^GBP$/]],
  ['øre', [-2, /^(DKK|NOK|SEK)$/]],
]);
const OTHER_UNITS = new Map(
  [
    ['°C', 'ºc', 'oc', 'degc', 'deg c', 'celsius', 'degree celsius'],
    ['°F', 'degf'],
    ['°', 'deg', 'degree', 'degrees'],
    ['%', 'percent', 'pct'],
    ['W/m²', 'w/m2', 'w/m^2', 'wm-2'],
    ['kW/m²', 'kw/m2'],
    ['Wh/m²', 'wh/m2', 'wh/m^2'],
    ['kWh/m²', 'kwh/m2'],
    ['m/s', 'ms-1'],
    ['p.u.', 'pu'],
    ['MVAr', 'mvar'],
    ...['km/h', 'mph', 'hPa', 'kPa', 'Pa', 'mbar', 'mm', 'cm', 'Hz', 'kV', 'kVA', 'MVA', 'kVAr', 'rpm', 't/MWh'].map(
      (unit) => [unit],
    ),
  ].flatMap((spellings) => spellings.map((spelling) => [spelling.toLowerCase(), spellings[0]!] as const)),
);

function powerOrEnergy(text: string): { name: string; exponent: number; isEnergy: boolean } | undefined {
  const spelled = text
    .replace(/^(?:(k)ilo|(m)ega|(g)iga)?watts?(?:[ -]?(h)ours?)?$/i, '$1$2$3w$4')
    .replace('千瓦', 'kW')
    .replace('兆瓦', 'MW')
    .replace('时', 'h')
    .replace(
      /^([кМГ]?)Вт(?:[ ·*.]?(ч))?$/u,
      (_, prefix: string, hours?: string) => `${{ к: 'k', М: 'M', Г: 'G' }[prefix] ?? ''}W${hours ? 'h' : ''}`,
    );
  const match = /^(万k|[kmgt]?) ?w(?:[ ·.-]?(h)r?(\/h)?)?$/i.exec(spelled);
  // A small m before a capital W is a thousandth.
  if (!match || spelled.startsWith('mW')) return undefined;
  const prefix = match[1]!.toLowerCase();
  const isEnergy = match[2] !== undefined && match[3] === undefined;
  const name = `${prefix.endsWith('k') ? prefix : prefix.toUpperCase()}W${isEnergy ? 'h' : ''}`;
  return { name, exponent: PREFIX_EXPONENTS.get(prefix)!, isEnergy };
}

function currency(text: string): string | undefined {
  const mark = text
    .toLowerCase()
    .replace(/^(c|¢|cents?|c€|€ ?ct|eurocents?|snt)$/, 'ct')
    .replace(/^[oö]re$/, 'øre');
  if (SHARED_MARKS.has(mark)) return mark;
  return CURRENCY_NAMES.get(mark) ?? (isCurrencyCode(text.toUpperCase()) ? text.toUpperCase() : undefined);
}

function price(text: string): { money: string; per: string; exponent: number } | undefined {
  const parts = text.split(/ ?\/ ?|[_ ](?:per|pro|je)[_ ]|[_ ]/i);
  const money = parts.length === 2 ? currency(parts[0]!) : undefined;
  const energy = money ? powerOrEnergy(parts[1]!) : undefined;
  return money && energy?.isEnergy ? { money, per: energy.name, exponent: -energy.exponent } : undefined;
}

/** A unit in its usual spelling, if the text is one. */
export function parseUnit(written: string): string | undefined {
  if (written.length > 30) return undefined;
  const text = written
    .normalize('NFKC')
    .trim()
    .replace(/^[([]\s*|\s*[)\]]$/g, '')
    .replace(/^in /i, '');
  const priced = price(text);
  if (priced) return `${priced.money}/${priced.per}`;
  const money = /^([€£$¥元]|[A-Z]{3})$/.test(text) ? currency(text) : undefined;
  return powerOrEnergy(text)?.name ?? OTHER_UNITS.get(text.toLowerCase()) ?? money;
}

/** The unit in `Load [MW] - AT`, `load(kw)`, `Energy in kWh` or `price_eur_mwh`. */
export function unitInName(name: string): string | undefined {
  const text = name.normalize('NFKC').slice(0, 300);
  const bracketed = [...text.matchAll(/[([【]([^()[\]【】]*)[)\]】]/g)].map((match) => parseUnit(match[1]!));
  const words = text.replace(/([a-z]{2})([kKMG]W[hH]?)$/, '$1 $2').split(/[\s_,]+/);
  const endings = [3, 2, 1].map((count) => words.slice(-count).join(' '));
  // A last word such as W or ALL is more often a name than a unit, and "per MWh" is no energy.
  const isRate = /^(per|pro|je|\/|price|cost|preis|prix|eur|usd)$/i.test(words.at(-2) ?? '');
  const trailing = [...endings, /\/([kMG]?Wh?)$/.exec(words.length === 1 ? text : '')?.[1] ?? '']
    .map(parseUnit)
    .find((unit) => unit && (unit.includes('/') || (!isRate && /^([kMG]Wh?|Wh|%|°C|hPa)$/.test(unit))));
  const stated = / in ([kMG]Wh?)(?![\w/])/.exec(text)?.[1];
  const known = bracketed.findLast(Boolean);
  // Square brackets at the end hold a unit by convention, also one that is unknown here; empty ones say there is none.
  const declared = /[ _]\[([^[\]]{0,40})\]$/.exec(name.slice(-50))?.[1];
  return declared === '' ? undefined : (known ?? declared ?? trailing ?? stated);
}

/** A column's name without the brackets that hold its unit. */
export function nameWithoutUnit(name: string, unit: string | null): string {
  const holdsUnit = ([, text = '']: RegExpExecArray) => (parseUnit(text) ?? text) === (unit ?? '');
  const brackets = [...name.matchAll(/ ?[([（【]([^()[\]（）【】]*)[)\]）】]/g)].findLast(holdsUnit);
  const rest = brackets ? name.slice(0, brackets.index) + name.slice(brackets.index + brackets[0].length) : name;
  return rest.trim() || name;
}

export function isEnergyUnit(unit: string | null): boolean {
  return powerOrEnergy(unit ?? '')?.isEnergy ?? false;
}

/** A sum over its interval, which a shorter interval has a part of. */
export function isAmountUnit(unit: string | null): boolean {
  return isEnergyUnit(unit) || /^(k?Wh\/m²|mm|m[3³]|[km]?var?h)$/i.test(unit ?? '');
}

/** Whole factors apart, so that 1 kWh in 15 minutes comes out as exactly 0.004 MW. */
function scale(exponent: number, times = 1, over = 1): (value: number) => number {
  const [numerator, denominator] = [times * 10 ** Math.max(exponent, 0), over * 10 ** Math.max(-exponent, 0)];
  return numerator === denominator ? (value) => value : (value) => (value * numerator) / denominator;
}

/** How values of intervals of `stepMinutes` go from one unit to another; undefined if they cannot. */
export function unitConverter(
  fromUnit: string,
  toUnit: string,
  stepMinutes: number,
): ((value: number) => number) | undefined {
  const [from, to] = [parseUnit(fromUnit) ?? fromUnit, parseUnit(toUnit) ?? toUnit];
  if (from === to) return scale(0);
  if (from === 'km/h' && to === 'm/s') return scale(0, 10, 36);
  const [source, target] = [powerOrEnergy(from), powerOrEnergy(to)];
  if (source && target) {
    return scale(
      source.exponent - target.exponent,
      ...([source, target].map(({ isEnergy }) => (isEnergy ? 60 : stepMinutes)) as [number, number]),
    );
  }
  const [offered, wanted] = [price(from), price(to)];
  if (!offered || !wanted) return undefined;
  const [size, fits] = SHARED_MARKS.get(offered.money) ?? [];
  if (offered.money === wanted.money) return scale(offered.exponent - wanted.exponent);
  return fits?.test(wanted.money) ? scale(offered.exponent - wanted.exponent + size!) : undefined;
}

/** The unit in which a quantity is stored: MW for power and for energy an interval, and prices per MWh. */
export function standardUnit(unit: string, currencyCode: string): string {
  if (powerOrEnergy(unit)) return 'MW';
  const money = price(unit)?.money;
  if (money === undefined) return unit;
  return `${SHARED_MARKS.has(money) ? currencyCode : money}/MWh`;
}
