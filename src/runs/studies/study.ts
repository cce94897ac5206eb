import { authorize, isPermitted, type Context, type Permission } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { readPage, type Page, type PageRequest } from '../../core/pages.js';
import { keySchema, parseInput } from '../../core/validation.js';
import { isId, type Study } from '../../platform/database.js';
import type { Parameter } from '../dispatch/parameter.js';
import { BY_START, newestFirst, readablePortfolioIds } from '../lifecycle/listing.js';

export const STUDY_STARTED = 'study.started';

/** One way to plan the days of a study. */
export interface Variant {
  label: string;
  scenarioId: string;
  versionId: string;
  parameter?: Parameter;
  /** In a study of planning strategies, the one that this variant follows. */
  strategy?: string;
  /** Its runs also plan each site alone. */
  pooling?: true;
}

export function variantsOf(study: Pick<Study, 'variants'>): Variant[] {
  return JSON.parse(study.variants) as Variant[];
}

export function studyHash(study: Study): string {
  const { id, portfolioId, startSequence, label, days, variants, createdById, createdByName, createdAt } = study;
  return contentHash({ id, portfolioId, startSequence, label, days, variants, createdById, createdByName, createdAt });
}

/** Null for a study that does not exist or that the caller may not read. */
export async function getStudy(context: Context, id: string): Promise<Study | null> {
  const study = isId(id) ? await context.db.study.findUnique({ where: { id } }) : null;
  return study && isPermitted(context, 'read', study.portfolioId) ? study : null;
}

export async function findStudy(context: Context, id: string, permission: Permission): Promise<Study> {
  const study = await getStudy(context, id);
  if (!study) throw userError('NOT_FOUND', `No study has the id "${id}".`, 'studyId');
  authorize(context, permission, study.portfolioId);
  return study;
}

/** Newest first. */
export async function listStudies(
  context: Context,
  portfolio: string | undefined,
  page: PageRequest,
): Promise<Page<Study>> {
  const portfolioId = await readablePortfolioIds(context, parseInput(keySchema.optional(), portfolio));
  return readPage<Study>(page, BY_START, (take, after) => {
    const { startSequence, ...order } = newestFirst(take, after);
    return context.db.study.findMany({ where: { portfolioId, startSequence }, ...order });
  });
}
