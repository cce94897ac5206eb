import { PoolingStudyResolver } from './pooling.js';
import { RunStudyResolver, StudyResolver } from './resolvers.js';

export const resolvers = [StudyResolver, RunStudyResolver, PoolingStudyResolver] as const;
