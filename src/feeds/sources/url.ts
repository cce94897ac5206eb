import { z } from 'zod';
import { localDay } from '../../core/days.js';
import { strictObject } from '../../core/validation.js';
import type { Span } from '../../series/index.js';
import { addressSchema, TOKEN_PLACE, type SourceRequest } from './request.js';
import { tokenVariableSchema } from './token.js';

const SPAN_PLACES = /\{(from|to|fromDay|toDay)\}/g;

export const urlSchema = strictObject({
  address: addressSchema.refine(
    (address) => !/\{\w*\}/.test(address.replace(SPAN_PLACES, '').replaceAll(TOKEN_PLACE, '')),
    `may hold in braces only {from}, {to}, {fromDay}, {toDay} and ${TOKEN_PLACE}`,
  ),
  tokenVariable: tokenVariableSchema.optional(),
  tokenHeader: z
    .string()
    .regex(/^[A-Za-z][\w-]{0,60}$/, 'must be the name of a header, such as X-Api-Key')
    .optional(),
}).refine(
  ({ address, tokenVariable, tokenHeader }) => tokenVariable ?? !(tokenHeader ?? address.includes(TOKEN_PLACE)),
  {
    path: ['tokenVariable'],
    error: 'is required to send a token',
  },
);

type UrlSource = z.output<typeof urlSchema>;

export function takesSpan({ address }: UrlSource): boolean {
  return address.search(SPAN_PLACES) !== -1;
}

export function urlRequest(source: UrlSource, { fromMs, toMs }: Span, timeZone: string): SourceRequest {
  const instant = (timeMs: number) => new Date(timeMs).toISOString().replace('.000', '');
  const places: Record<string, string> = {
    from: instant(fromMs),
    to: instant(toMs),
    fromDay: localDay(fromMs, timeZone),
    toDay: localDay(toMs - 1, timeZone),
  };
  return { ...source, address: source.address.replace(SPAN_PLACES, (_, name: string) => places[name]!) };
}
