import { DownloadResolver } from './resolver.js';

export const resolvers = [DownloadResolver] as const;
