import { rowOfEach } from '../../platform/batch-reads.js';
import type { Study } from '../../platform/database.js';
import { readStudyResults, readStudyStates, type StudyState } from '../../runs/index.js';
import {
  defineImmutableLoader,
  defineLiveLoader,
  defineLoader,
  unlessNull,
  type RequestContext,
} from '../common/context.js';

export const loadStudy = unlessNull(
  defineImmutableLoader(
    rowOfEach(
      (db, ids) => db.study.findMany({ where: { id: { in: ids } } }),
      (study) => study.id,
    ),
  ),
);

const loadState = defineLiveLoader((db, ids: string[]) => readStudyStates(db, ids));

/** A study from a subscription brings the state that its event is about. */
export async function loadStudyState(context: RequestContext, study: Study & { state?: StudyState }) {
  return study.state ?? loadState(context, study.id);
}

export const loadStudyResults = defineLoader(async (context, ids: string[]) => {
  const studies = await Promise.all(ids.map((id) => loadStudy(context, id)));
  return readStudyResults(context.db, studies as Study[]);
});
