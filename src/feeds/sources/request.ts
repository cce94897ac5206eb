import { textSchema } from '../../core/validation.js';
import type { ImportInput } from '../../series/index.js';

export const TOKEN_PLACE = '{token}';

const SECRET_PARAMETER = /token|secret|passw|^(api[-_]?|access[-_]?)?key$|^(auth|pwd|sig)$|signature/i;

/** An address is stored and shown, so a token has no place in it. */
export const addressSchema = textSchema(2000).refine(
  (address) =>
    !URL.canParse(address) ||
    [...new URL(address).searchParams].every(([name, value]) => !SECRET_PARAMETER.test(name) || value === TOKEN_PLACE),
  `seems to hold a token; write ${TOKEN_PLACE} in its place, and name the variable that holds it in tokenVariable`,
);

export type ReadSettings = Pick<ImportInput, 'options' | 'columns' | 'known' | 'dropAboveCapacity'>;

/** What a source asks of its server for one span, and how the reply is read. */
export interface SourceRequest {
  /** May hold TOKEN_PLACE. */
  address: string;
  tokenVariable?: string;
  /** Carries the token if the address does not. */
  tokenHeader?: string;
  settings?: ReadSettings;
  /** How long the service's own rules keep a caller out after a 429 with this text. */
  banMs?: (text: string, now: Date) => number;
}

export function withQuery(address: string, query: Record<string, string>): string {
  const url = new URL(address);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url.href.replaceAll(encodeURIComponent(TOKEN_PLACE), TOKEN_PLACE);
}
