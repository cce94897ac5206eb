import type { ContentCheck } from '../audit/index.js';
import { contentHash } from '../core/hash.js';
import type { Run } from '../platform/database.js';
import { pinsOf, RUN_STARTED, SEAL_ACTIONS } from './lifecycle/content.js';
import { readRecords } from './lifecycle/records.js';
import { describeRun } from './lifecycle/state.js';
import { clearingCheck } from './markets/clearing.js';
import { publicationHash, RUN_PUBLISHED } from './plans/publish.js';
import { STUDY_STARTED, studyHash } from './studies/study.js';

const labelOf = (run: Run) => describeRun(run) + (run.number === null ? '' : ` (${run.id})`);

const startCheck: ContentCheck = {
  action: RUN_STARTED,
  table: 'Run',
  async recompute(db, ids) {
    const runs = await db.run.findMany({ where: { id: { in: ids } } });
    return runs.map((run) => ({
      id: run.id,
      contentHash: contentHash(pinsOf(run)),
      label: `the start of ${labelOf(run)}`,
    }));
  },
};

const sealChecks = Object.entries(SEAL_ACTIONS).map(([status, action]): ContentCheck => ({
  action,
  table: 'Run',
  sealedWhere: `"status" = '${status}'`,
  async recompute(db, ids) {
    return (await readRecords(db, ids)).map(({ run, record }) => ({
      id: run.id,
      contentHash: contentHash(record),
      label: `the result of ${labelOf(run)}`,
    }));
  },
}));

const studyCheck: ContentCheck = {
  action: STUDY_STARTED,
  table: 'Study',
  async recompute(db, ids) {
    const studies = await db.study.findMany({ where: { id: { in: ids } } });
    return studies.map((study) => ({ id: study.id, contentHash: studyHash(study), label: `study ${study.id}` }));
  },
};

const publicationCheck: ContentCheck = {
  action: RUN_PUBLISHED,
  table: 'Publication',
  async recompute(db, ids) {
    return (await db.publication.findMany({ where: { id: { in: ids } } })).map((publication) => ({
      id: publication.id,
      contentHash: publicationHash(publication),
      label: `publication ${publication.number} of ${publication.day} (${publication.id})`,
    }));
  },
};

export const runChecks: ContentCheck[] = [startCheck, ...sealChecks, studyCheck, publicationCheck, clearingCheck];
