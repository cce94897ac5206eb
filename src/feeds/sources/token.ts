import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { TOKEN_PREFIX } from '../../platform/config.js';

/** A shorter one could be a number in the reply. */
const SHORTEST_TOKEN = 8;

export const tokenVariableSchema = z
  .string()
  .max(100)
  .regex(
    new RegExp(`^${TOKEN_PREFIX}[A-Z0-9_]+$`),
    `must be the name of a variable that the operator set aside, such as ${TOKEN_PREFIX}METER, and not the token`,
  );

export function readToken(variable: string): string {
  const token = process.env[variable]?.trim() ?? '';
  if (token.length >= SHORTEST_TOKEN && /^[ -~]+$/.test(token)) return token;
  const fault = token ? `is not one line of ${SHORTEST_TOKEN} or more ASCII characters` : 'is not set for the worker';
  throw userError('INVALID_STATE', `${variable} ${fault}. Ask the operator to put the token there and restart.`);
}

/** Servers repeat requests in their errors. Done to a reply before anything reads it, so that nothing can quote it. */
export function withoutToken(bytes: Buffer, token: string | undefined): Buffer {
  if (token === undefined) return bytes;
  const bare = token.split(' ').at(-1)!;
  const json = JSON.stringify(token).slice(1, -1);
  const spellings = [
    ...[token, encodeURIComponent(token), new URLSearchParams({ t: token }).toString().slice(2)],
    ...[json, json.replaceAll('/', '\\/'), token.replaceAll('&', '&amp;')],
    ...(bare.length >= SHORTEST_TOKEN ? [bare] : []),
  ].filter((spelling) => bytes.includes(spelling));
  if (spellings.length === 0) return bytes;
  const hidden = spellings.reduce((text, spelling) => text.replaceAll(spelling, 'TOKEN'), bytes.toString('latin1'));
  return Buffer.from(hidden, 'latin1');
}
