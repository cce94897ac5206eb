import { parseDocument } from 'yaml';
import { UserError, userError } from '../core/errors.js';
import { quote } from './parts/find-column.js';
import { formatBytes, TABLE_LIMITS } from './parts/limits.js';
import { decodeText, firstOddWord } from './text/decode.js';

const JSON_TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[{}]/g;

/** JSON.parse keeps the last of two equal keys without a word. */
function repeatsAKey(json: string): boolean {
  const open: Set<string>[] = [];
  for (const [token, colon] of json.matchAll(JSON_TOKENS)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon) {
      const key = token.slice(0, -colon.length);
      if (open.at(-1)!.has(key)) return true;
      open.at(-1)!.add(key);
    }
  }
  return false;
}

function parseYaml(text: string, name: string): unknown {
  const document = parseDocument(text, { prettyErrors: false, merge: true, logLevel: 'error' });
  const fault = document.errors[0] ?? document.warnings[0];
  if (!fault) return document.toJS();
  throw faultAt(name, text, fault.pos[0], fault.message);
}

function faultAt(name: string, text: string, index: number, cause: string): UserError {
  const lines = text.slice(0, Math.max(index, 0)).split(/\r\n?|\n/);
  return userError('INVALID_INPUT', `${name}, line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${cause}`);
}

/** V8 gives a fault's position, or else quotes the text from ten characters before it. */
function jsonFault({ message }: SyntaxError, text: string, name: string): UserError {
  const [, token, cut, excerpt = ''] =
    /^Unexpected token '(.)', (\.\.\.)?"(.*)"(?:\.\.\.)? is not/su.exec(message) ?? [];
  const index = token
    ? text.indexOf(token, text.indexOf(excerpt) + (cut ? 10 : 0))
    : Number(/at position (\d+)/.exec(message)?.[1] ?? text.length);
  const cause = token ? `Unexpected "${token}"` : message.replace(/( in JSON)? at position.*/s, '');
  return faultAt(name, text, index, `${cause}; this is not valid JSON.`);
}

function parseJson(text: string, name: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw jsonFault(error as SyntaxError, text, name);
  }
  return repeatsAKey(text) ? parseYaml(text, name) : value;
}

/** A manifest or case file: JSON or YAML in any usual encoding. `name` is the file's name, for messages. */
export function readDocument(
  bytes: Uint8Array,
  name: string,
  { maxBytes = TABLE_LIMITS.documentBytes, warn }: { maxBytes?: number; warn?: (warnings: string[]) => void } = {},
): unknown {
  if (bytes.length > maxBytes) {
    throw userError('LIMIT_EXCEEDED', `${name} is larger than ${formatBytes(maxBytes)}.`);
  }
  const { text, encoding, assumed } = decodeText(bytes);
  const damaged = assumed ? text.indexOf('\uFFFD') : -1;
  if (damaged !== -1)
    throw faultAt(name, text, damaged, 'this character is in no known encoding; save the file as UTF-8.');
  const odd = assumed ? firstOddWord(text) : undefined;
  if (odd !== undefined) {
    warn?.([
      `${name} is not in UTF-8, and is read as ${encoding}. If names such as ${quote(odd)} look wrong, save it as UTF-8.`,
    ]);
  }
  if (text.trim() === '') throw userError('INVALID_INPUT', `${name} is empty.`);
  try {
    // YAML would read the broken JSON `[1,5 2]` as something, so what looks like JSON is held to JSON's rules.
    const isJson = !/\.ya?ml$/i.test(name) && /^\s*([{[]|\/[/*])/.test(text);
    return isJson ? parseJson(text, name) : parseYaml(text.replace(/\r(?!\n)/g, '\n'), name);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw userError('INVALID_INPUT', `${name}: ${(error as Error).message}`);
  }
}
