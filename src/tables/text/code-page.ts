import chardet from 'chardet';
import iconv from 'iconv-lite';

const SCANNED_BYTES = 1 << 20;
const MAX_WORDS = 500;
/** The detector trusts a multi-byte code page only after many characters, and a header has few. */
const DETECTOR_BYTES = 2000;
const SURE = 80;
const MULTI_BYTE = /^(Shift_JIS|EUC-JP|EUC-KR|Big5|GB18030)$/;
const OTHER_ALPHABETS = ['windows-1251', 'koi8-r', 'windows-1253'];
const JAPANESE_WORDS = /^([\p{Script=Han}\u3000-\u30ff\uff01-\uff5e]{2,} )+$/u;
const WESTERN = 'windows-1252';
/** The Windows code page that holds each of the detector's ISO ones, as far as letters go. */
const WINDOWS_NAMES = new Map(
  Object.entries({ 'ISO-8859-1': 1252, 'ISO-8859-2': 1250, 'ISO-8859-7': 1253, 'ISO-8859-9': 1254 }),
);
/** Fewer words than this tell one language with Latin letters from another no better than chance. */
const WORDS_OF_A_LANGUAGE = 12;

/** The distinct words that are not ASCII: all that there is to go by among a million numbers. */
function foreignWords(bytes: Buffer): Buffer[] {
  const words = bytes.toString('latin1', 0, SCANNED_BYTES).match(/[@-\xff]+/g) ?? [];
  const distinct = [...new Set(words.filter((word) => /[\x80-\xff]/.test(word)))];
  return distinct.slice(0, MAX_WORDS).map((word) => Buffer.from(word.slice(0, 100), 'latin1'));
}

/** Everyday Chinese takes two high bytes a character; Western text has single high bytes among ASCII letters. */
function looksLikeGbk(bytes: Buffer): boolean {
  let [pairs, others] = [0, 0];
  const isLetter = (byte = 0) => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  for (let index = 0; index < bytes.length; index++) {
    const [lead, trail] = [bytes[index]!, bytes[index + 1] ?? 0];
    if (lead < 0x80) continue;
    const isAmongLetters = lead > 0xaf && isLetter(bytes[index - 1]) && isLetter(bytes[index + 2]);
    if (lead < 0xa1 || trail < 0xa1 || isAmongLetters) others++;
    else pairs++;
    if (trail < 0x40 && lead >= 0xa1) return false;
    index++;
  }
  return pairs > 2 * others;
}

/** Only the right code page gives words of one alphabet, in small letters after the first. */
function spellsWords(text: string): boolean {
  const words = text.split(/[ -@[-`{-~№°«»]+/).filter((word) => word.length > 1);
  const isForeign = (word: string) => /^[\p{Script=Cyrillic}\p{Script=Greek}]+$/u.test(word);
  const spelled = words.filter((word) => isForeign(word) && /^.\p{Ll}{2,}$/u.test(word));
  return (
    spelled.length > 0 && 3 * spelled.length >= words.length && words.filter(isForeign).length > 0.8 * words.length
  );
}

/** Polish or Czech letters, read as Western ones, put signs such as ³ and ¹ inside words. */
const hasSignsInWords = (text: string) => /\p{L}[£¥³¹¿¯¾]\p{L}|[£¯]\p{Ll}{2}/u.test(text);

/** The likeliest code page of text that is no Unicode. */
export function guessCodePage(bytes: Buffer): string {
  const words = foreignWords(bytes);
  const sample = Buffer.concat(words.flatMap((word) => [word, Buffer.from(' ')]));
  if (sample.length === 0) return WESTERN;
  const as = (encoding: string) => iconv.decode(sample, encoding);
  const repeated = Buffer.concat(Array<Buffer>(Math.ceil(DETECTOR_BYTES / sample.length)).fill(sample));
  const ranked = chardet.analyse(repeated).map(({ name, confidence }) => ({
    name: WINDOWS_NAMES.has(name) ? `windows-${WINDOWS_NAMES.get(name)}` : name,
    confidence,
  }));
  const confidenceOf = (encoding: string) =>
    ranked.find(({ name }) => name.toLowerCase() === encoding)?.confidence ?? 0;

  const isGbk = looksLikeGbk(sample);
  // Everyday Chinese has the bytes of KOI8's small letters, so there a capital must show a word.
  const alphabet = OTHER_ALPHABETS.filter(
    (encoding) =>
      spellsWords(as(encoding)) && (!isGbk || encoding !== 'koi8-r' || /\p{Lu}\p{Ll}{4}/u.test(as(encoding))),
  );
  if (alphabet.length > 0) return alphabet.sort((a, b) => confidenceOf(b) - confidenceOf(a))[0]!;
  const isMostlyAscii = sample.filter((byte) => byte >= 0x80).length < 0.3 * (sample.length - words.length);
  const multiByte = ranked.filter(({ name, confidence }) => MULTI_BYTE.test(name) && confidence >= SURE);
  // Korean and Japanese in EUC share their bytes with GBK, which is far more common, so they must win outright.
  if (isGbk && confidenceOf('gb18030') >= (multiByte[0]?.confidence ?? 0)) return 'gb18030';
  if (multiByte[0] && !isMostlyAscii) return multiByte[0].name.toLowerCase();
  if (isGbk) return 'gb18030';
  if (/[\x81-\x9f]/.test(sample.toString('latin1')) && JAPANESE_WORDS.test(as('shift_jis'))) return 'shift_jis';
  if (hasSignsInWords(as(WESTERN)) && !hasSignsInWords(as('windows-1250'))) return 'windows-1250';
  const latin = ranked.find(({ name }) => /^windows-125[0247]$/.test(name));
  const isClear = latin && words.length >= WORDS_OF_A_LANGUAGE && latin.confidence > 1.5 * confidenceOf(WESTERN);
  return isClear ? latin.name : WESTERN;
}
