import { setImmediate as nextTurn } from 'node:timers/promises';
import { userError } from '../../core/errors.js';

/** A large file is decoded in parts, and other requests are answered between them. */
const PART_CHARACTERS = 2 ** 18;

async function encodeText(text: string): Promise<Buffer> {
  const bytes = Buffer.alloc(Buffer.byteLength(text));
  for (let at = 0, size = 0; at < text.length;) {
    await nextTurn();
    // A character of two code units must stay whole.
    const end = at + PART_CHARACTERS + ((text.codePointAt(at + PART_CHARACTERS - 1) ?? 0) > 0xffff ? 1 : 0);
    size += bytes.write(text.slice(at, end), size);
    at = end;
  }
  return bytes;
}

async function decodeBase64(text: string): Promise<Buffer> {
  const bytes = Buffer.alloc(Buffer.byteLength(text, 'base64'));
  let [size, rest, isPadded] = [0, '', false];
  for (let at = 0; at < text.length; at += PART_CHARACTERS) {
    await nextTurn();
    const part = text.slice(at, at + PART_CHARACTERS).replace(/\s/g, '');
    // The decoder passes over other characters, and stops at padding, without a word.
    if ((isPadded ? /[^=]/ : /[^\w+/=-]|=[^=]/).test(part)) {
      throw userError('INVALID_INPUT', 'contentBase64 is not base64; send plain text as text.', 'contentBase64');
    }
    isPadded ||= part.endsWith('=');
    const digits = rest + part;
    const whole = digits.length - (digits.length % 4);
    size += bytes.write(digits.slice(0, whole), size, 'base64');
    rest = digits.slice(whole);
  }
  return bytes.subarray(0, size + bytes.write(rest, size, 'base64'));
}

export async function fileBytes(contentBase64?: string, text?: string): Promise<Buffer> {
  if (contentBase64 === undefined && text !== undefined) return encodeText(text);
  if (contentBase64 !== undefined && text === undefined) return decodeBase64(contentBase64);
  throw userError('INVALID_INPUT', 'Give the file as either contentBase64 or text.', 'contentBase64');
}
