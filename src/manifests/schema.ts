import { z } from 'zod';
import { keySchema, parseInput, strictObject, textSchema } from '../core/validation.js';
import { feedSchema, freshnessShape } from '../feeds/index.js';
import { importSettingsShape } from '../series/index.js';
import { assetChangesShape, newScenarioShape, portfolioShape } from '../portfolios/index.js';
import { routineShape } from '../routines/index.js';

const manifestSchema = strictObject({
  formatVersion: z.literal(1, 'must be 1, the only version that this release reads'),
  portfolio: strictObject(portfolioShape),
  files: z.array(strictObject({ path: textSchema(4096).min(1), ...importSettingsShape })).default([]),
  feeds: z.array(feedSchema).default([]),
  freshness: z.array(strictObject(freshnessShape)).default([]),
  routines: z.array(strictObject(routineShape)).default([]),
  scenarios: z
    .array(strictObject({ ...newScenarioShape, from: keySchema.optional(), ...assetChangesShape }))
    .default([]),
}).superRefine(({ scenarios, feeds, freshness, routines }, context) => {
  for (const [list, field, keys] of [
    ['feeds', 'key', feeds.map(({ key }) => key)],
    ['freshness', 'series', freshness.map(({ series }) => series)],
    ['routines', 'scenario', routines.map(({ scenario }) => scenario)],
  ] as const) {
    const index = keys.findIndex((key, index) => keys.indexOf(key) < index);
    if (index !== -1) context.addIssue({ code: 'custom', path: [list, index, field], message: 'is named above too' });
  }
  scenarios.forEach(({ key, from }, index) => {
    const above = scenarios.slice(0, index).map((scenario) => scenario.key);
    if (above.includes(key)) {
      context.addIssue({
        code: 'custom',
        path: ['scenarios', index, 'key'],
        message: 'is the key of a scenario above',
      });
    }
    if (from !== undefined && !above.includes(from)) {
      const message = `no scenario above this one has the key "${from}"`;
      context.addIssue({ code: 'custom', path: ['scenarios', index, 'from'], message });
    }
  });
});

export type Manifest = z.output<typeof manifestSchema>;

export function parseManifest(document: unknown): Manifest {
  return parseInput(manifestSchema, document);
}
