// Day-ahead prices (document type A44) from the API of ENTSO-E's Transparency Platform.
import { z } from 'zod';
import { MINUTE_MS } from '../../core/time.js';
import { keySchema, strictObject } from '../../core/validation.js';
import { TOKEN_PREFIX } from '../../platform/config.js';
import type { Span } from '../../series/index.js';
import { addressSchema, TOKEN_PLACE, withQuery, type SourceRequest } from './request.js';
import { tokenVariableSchema } from './token.js';

/** Bidding zones by their usual names. Any other is given by its EIC code. */
export const BIDDING_ZONES = new Map(
  Object.entries({
    AT: '10YAT-APG------L',
    BE: '10YBE----------2',
    CH: '10YCH-SWISSGRIDZ',
    CZ: '10YCZ-CEPS-----N',
    'DE-LU': '10Y1001A1001A82H',
    DK1: '10YDK-1--------W',
    DK2: '10YDK-2--------M',
    ES: '10YES-REE------0',
    FI: '10YFI-1--------U',
    FR: '10YFR-RTE------C',
    NL: '10YNL----------L',
    PL: '10YPL-AREA-----S',
    PT: '10YPT-REN------W',
  }),
);

/** More than 400 requests in a minute are answered with a ban of this length. */
const BAN_MS = 10 * MINUTE_MS;
/** The coupled auction's results are due shortly before this. A reply does not say when they really came. */
const PUBLISHED = { daysBefore: 1, time: '13:00', timeZone: 'Europe/Brussels' };

export const entsoeSchema = strictObject({
  area: z
    .string()
    .refine(
      (area) => BIDDING_ZONES.has(area) || /^\d\dY[A-Z0-9-]{13}$/.test(area),
      `must be the EIC code of a bidding zone, such as 10Y1001A1001A82H, or one of ${[...BIDDING_ZONES.keys()].join(', ')}`,
    ),
  series: keySchema,
  tokenVariable: tokenVariableSchema.default(`${TOKEN_PREFIX}ENTSOE`),
  address: addressSchema.default('https://web-api.tp.entsoe.eu/api'),
});

export function entsoeRequest(source: z.output<typeof entsoeSchema>, span: Span, isBackfill: boolean): SourceRequest {
  const domain = BIDDING_ZONES.get(source.area) ?? source.area;
  const stamp = (timeMs: number) => `${new Date(timeMs).toISOString().replace(/\D/g, '').slice(0, 10)}00`;
  return {
    address: withQuery(source.address, {
      documentType: 'A44',
      'contract_MarketAgreement.type': 'A01',
      in_Domain: domain,
      out_Domain: domain,
      periodStart: stamp(span.fromMs),
      periodEnd: stamp(span.toMs),
      securityToken: TOKEN_PLACE,
    }),
    tokenVariable: source.tokenVariable,
    // The reader puts the coupled auction first, and calls no other plain "price".
    settings: {
      options: { table: 1 },
      columns: [{ column: 'price', series: source.series }],
      known: isBackfill ? PUBLISHED : undefined,
    },
    banMs: () => BAN_MS,
  };
}
