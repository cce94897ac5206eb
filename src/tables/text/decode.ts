import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { userError } from '../../core/errors.js';
import { guessCodePage } from './code-page.js';

export interface DecodedText {
  text: string;
  encoding: string;
  /** The bytes fit other code pages too. */
  assumed: boolean;
}

const SAMPLE_BYTES = 1 << 16;
const BYTE_ORDER_MARKS = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

export function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

/** Digits and separators leave every other byte zero in UTF-16. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let index = 0; index < length; index++) if (bytes[index] === 0) zeros[index & 1]!++;
  const [even, odd] = zeros as [number, number];
  if (odd > length / 5 && even < odd / 4) return 'utf-16le';
  return even > length / 5 && odd < even / 4 ? 'utf-16be' : undefined;
}

/** UTF-8 with a few damaged bytes still has far more sound letters than a code page would give by chance. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const letters = bytes.toString('utf8', 0, 16 * SAMPLE_BYTES).replace(/[\0-\x7f]+/g, '');
  return letters.replaceAll('\uFFFD', '').length > 0.75 * letters.length;
}

function detectEncoding(bytes: Buffer, declared?: string): Omit<DecodedText, 'text'> {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0];
  const encoding = marked ?? declared ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (encoding) return { encoding, assumed: false };
  if (isMostlyUtf8(bytes)) return { encoding: 'utf-8', assumed: true };
  return { encoding: guessCodePage(bytes), assumed: true };
}

/** Text from bytes in Unicode or a common code page, or in the declared encoding. */
export function decodeText(content: Uint8Array, declared?: string): DecodedText {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const { encoding, assumed } = detectEncoding(bytes, declared);
  const text = iconv.decode(bytes, encoding);
  // Padding and the DOS end-of-file mark are not content.
  let end = text.length;
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  const body = text.slice(text.startsWith('\uFEFF') ? 1 : 0, end);
  if (body.includes('\0')) throw userError('INVALID_INPUT', 'The file holds NUL bytes, so it is damaged or not text.');
  return { text: body, encoding, assumed };
}

/** A word by which a person can tell whether the encoding is right. */
export function firstOddWord(text: string): string | undefined {
  const at = text.search(/[^\t-~°²³€£]/);
  const around = text.slice(Math.max(0, at - 20), at + 20).split(/[\s,;"]/);
  return at === -1 ? undefined : (around.find((word) => /[^\t-~°²³€£]/.test(word)) ?? '');
}
