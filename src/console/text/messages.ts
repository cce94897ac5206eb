// The server words a message once, for programs and the command line. Here it is put in the console's terms.
import { CONTROLS, labelOfPath } from './controls.js';
import { READ_OPTIONS } from './read-options.js';
import { formatExactTime } from './times.js';
import { METHODS, MODELS, oneOf } from './words.js';

/** Cures that take other steps here, and not only other names. */
const PHRASES: [RegExp, string][] = [
  [
    /import with --known-after-minutes .*?\(known\)/g,
    'set “Known” to “After each interval” for measurements, or to “On the day before” for forecasts',
  ],
  [/with --column NAME=SERIES \(columns\)/g, 'under “Columns”'],
  [/ \(--method \w+\)/g, ''],
  [/append or import them again and declare when \(knownAt.*?\)/g, 'import them again and set “Known”'],
  [/set that with seriesUpdate/g, 'edit the series under “Data”'],
  [/Append or import/g, 'Import'],
  [/Read it again, then repeat the edit with expectedVersion \d+/g, 'Close this form and make the change again'],
  [/a profile with `forecast`/g, 'a forecast as its “Source”'],
  [/add `forecast` to one/g, 'choose a forecast as the “Source” of one'],
  [/\bbidding\.(betOnImbalance)\b/g, "the API's $1"],
  [/\b(trainingStart|seriesRetract)\b/g, "the API's $1"],
];

/** Users' own words stand in quotes, or are addresses. */
const VERBATIM = /("(?:[^"\\]|\\.)*"|https?:\/\/\S+)/;
const LEADING_PATH = /^[a-z]\w*(?:\.\w+|\[\d+\])*(?=: | \(".*?"\): )/gm;
/** A flag, then a value unless that is a plain word, then its name in GraphQL if that differs. */
const FLAG = /--([a-z][a-z-]*)(?: (?!\()(\S*?[^\s.,;:])(?=[.,;:]?(?:\s|$)))?(?: \([a-z]+[A-Z]\w*\))?/g;
const NAME = /(?<![\w./-])(?:[a-z]+\.)?([a-z]+[A-Z]\w*)(?![\w/-]|\.\w)/g;
const CHOICE = /\b(method|model|use) ([A-Z][A-Z_]+)\b/g;
const INSTANT = /\b\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)/g;

function flagAsControl(whole: string, flag: string, value?: string): string {
  const name = flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  const label = CONTROLS.get(name);
  if (!label) return whole;
  const option = oneOf(READ_OPTIONS, name);
  if (!value || /\||^(N|YYYY-MM-DD)$/.test(value)) return `“${label}”`;
  const choice = option && READ_OPTIONS[option].choices?.[value.toUpperCase()];
  if (!choice && /^[a-z]+$/.test(value)) return `“${label}” ${value}`;
  return `“${label}: ${choice ?? value}”`;
}

function reword(text: string, zone: string): string {
  const choices: Partial<Record<string, string>> = { ...METHODS, ...MODELS };
  return PHRASES.reduce((all, [phrase, words]) => all.replace(phrase, words), text)
    .replace(FLAG, flagAsControl)
    .replace(NAME, (whole, name: string) => (CONTROLS.has(name) ? `“${CONTROLS.get(name)}”` : whole))
    .replace(CHOICE, (_, noun: string, choice: string) => `${noun} ${choices[choice] ?? choice}`)
    .replace(INSTANT, (instant) => formatExactTime(instant, zone));
}

/** Names controls in place of flags and fields, and gives times in a zone. */
export function inConsoleWords(message: string, zone: string): string {
  const parts = message.replace(LEADING_PATH, labelOfPath).split(VERBATIM);
  return parts.map((part, index) => (index % 2 === 1 ? part : reword(part, zone))).join('');
}
