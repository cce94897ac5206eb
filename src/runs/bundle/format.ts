import { z } from 'zod';
import { strictObject } from '../../core/validation.js';

export const BUNDLE_FORMAT = 'windlass-run-bundle';

export const hashSchema = z
  .string()
  .regex(/^[0-9a-f]{64}$/, 'must be a SHA-256 hash: 64 lower-case hexadecimal digits');

/** Passed on untouched, since even the order of its keys is hashed. */
const document = z
  .custom<object>((value) => typeof value === 'object' && value !== null, 'must be an object')
  .nullable();

const eventSchema = strictObject({
  sequence: z.int(),
  at: z.string(),
  actorId: z.string(),
  actorName: z.string(),
  action: z.string(),
  portfolioId: z.string().nullable(),
  subjectType: z.string(),
  subjectId: z.string(),
  summary: z.string(),
  details: z.string(),
  contentHash: hashSchema,
});

/** Only as much of the run as the checks read; its hash covers the rest. */
const runSchema = z.looseObject({
  pins: z.looseObject({ id: z.string(), kind: z.string(), request: z.string(), startSequence: z.int() }),
  status: z.enum(['SUCCEEDED', 'FAILED', 'CANCELLED']),
  fileHashes: z.record(z.string(), hashSchema.nullable()).nullable(),
  totals: document,
});

/** One finished run with all that is needed to check it without the server. docs/audit.md describes the fields. */
export const bundleSchema = strictObject({
  format: z.literal(BUNDLE_FORMAT, `must be "${BUNDLE_FORMAT}"; make the file with windlass export run`),
  formatVersion: z.literal(1, 'must be 1, the only version that this release reads'),
  run: runSchema,
  version: document,
  inputs: document,
  caseFile: document,
  resultFile: document,
  events: z.array(eventSchema),
  /** The digest of every event from the run's start on. It ties the run to a head hash and discloses no other event. */
  chain: strictObject({ previousHash: hashSchema, digests: z.array(hashSchema), headHash: hashSchema }),
});

export type Bundle = z.output<typeof bundleSchema>;
