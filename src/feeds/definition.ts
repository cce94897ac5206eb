import { z } from 'zod';
import { localTimeSchema } from '../core/days.js';
import { keySchema, strictObject, textSchema } from '../core/validation.js';
import type { Feed } from '../platform/database.js';
import { importSettingsShape } from '../series/index.js';
import { entsoeSchema } from './sources/entsoe.js';
import { folderSchema } from './sources/folder.js';
import { openMeteoSchema } from './sources/open-meteo.js';
import { urlSchema } from './sources/url.js';

export const SOURCES = ['url', 'folder', 'entsoe', 'openMeteo'] as const;

const columnSchema = strictObject({
  column: textSchema(1000).min(1),
  series: keySchema.optional(),
  unit: textSchema(40).trim().optional(),
});

/** One schema serves GraphQL and manifests. */
export const feedSchema = strictObject({
  key: keySchema,
  url: urlSchema.optional(),
  folder: folderSchema.optional(),
  entsoe: entsoeSchema.optional(),
  openMeteo: openMeteoSchema.optional(),
  everyMinutes: z.int().min(1).max(1440).optional(),
  dailyAt: localTimeSchema.optional(),
  daysBack: z.int().min(0).max(14).optional(),
  daysAhead: z.int().min(0).max(14).optional(),
  options: importSettingsShape.options.unwrap().optional(),
  columns: z.array(columnSchema).min(1).max(1000).optional(),
  dropAboveCapacity: z.boolean().optional(),
  backfillKnown: importSettingsShape.known,
}).superRefine((feed, check) => {
  const refuse = (field: string, message: string) => check.addIssue({ code: 'custom', path: [field], message });
  const [source, ...others] = SOURCES.filter((name) => feed[name]);
  if (!source || others.length > 0) return refuse(others[0] ?? 'url', `give exactly one of ${SOURCES.join(', ')}`);
  if (feed.everyMinutes && feed.dailyAt) refuse('dailyAt', 'give everyMinutes or dailyAt, not both');
  const unused = {
    url: [],
    folder: ['daysBack', 'daysAhead', 'backfillKnown'],
    entsoe: ['options', 'columns'],
    openMeteo: ['options', 'columns'],
  } as const;
  for (const field of unused[source]) {
    if (feed[field] !== undefined) refuse(field, `has no meaning with ${source}; leave it out`);
  }
});

export type FeedDefinition = z.output<typeof feedSchema>;

export function definitionOf(feed: Pick<Feed, 'definition'>): FeedDefinition {
  return feedSchema.parse(JSON.parse(feed.definition));
}

export function sourceOf(definition: FeedDefinition): (typeof SOURCES)[number] {
  return SOURCES.find((name) => definition[name])!;
}
