import { LineCounter, parseDocument } from 'yaml';
import { UserError, userError } from '../core/errors.js';
import { formatBytes, TABLE_LIMITS } from './limits.js';
import { decodeText } from './text/decode.js';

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
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const fault = document.errors[0] ?? document.warnings[0];
  if (!fault) return document.toJS();
  const { line, col } = lineCounter.linePos(fault.pos[0]);
  throw userError('INVALID_INPUT', `${name}, line ${line}, column ${col}: ${fault.message}`);
}

function parseJson(text: string, name: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? text.length : undefined);
    const found = /^Unexpected token '(.)', (?:\.\.\.)?"(.*)"(?:\.\.\.)? is not/su.exec(message);
    // Where V8 gives no position it quotes the text from ten characters before the fault.
    const index = Number(
      position ??
        (found ? text.indexOf(found[1]!, text.indexOf(found[2]!) + (message.includes(', ..."') ? 10 : 0)) : 0),
    );
    const lines = text.slice(0, Math.max(index, 0)).split(/\r\n?|\n/);
    const cause = found ? `Unexpected "${found[1]}"` : message.replace(/( in JSON)? at position.*/s, '');
    throw userError(
      'INVALID_INPUT',
      `${name}, line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${cause}; this is not valid JSON.`,
    );
  }
  return repeatsAKey(text) ? parseYaml(text, name) : value;
}

/** A manifest or case file: JSON or YAML in any usual encoding. `name` is the file's name, for messages. */
export function readDocument(bytes: Uint8Array, name: string, maxBytes: number = TABLE_LIMITS.documentBytes): unknown {
  if (bytes.length > maxBytes) {
    throw userError('LIMIT_EXCEEDED', `${name} is larger than ${formatBytes(maxBytes)}.`);
  }
  const { text } = decodeText(bytes);
  if (text.trim() === '') throw userError('INVALID_INPUT', `${name} is empty.`);
  try {
    // YAML would read the broken JSON `[1,5 2]` as something, so what looks like JSON is held to JSON's rules.
    const isJson = !/\.ya?ml$/i.test(name) && /^\s*[{[]/.test(text);
    return isJson ? parseJson(text, name) : parseYaml(text.replace(/\r(?!\n)/g, '\n'), name);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw userError('INVALID_INPUT', `${name}: ${(error as Error).message}`);
  }
}
