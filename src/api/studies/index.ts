import { RunStudyResolver, StudyResolver } from './resolvers.js';

export const resolvers = [StudyResolver, RunStudyResolver] as const;
