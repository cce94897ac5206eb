import type { Database, Publication } from '../../platform/database.js';

const startMsOf = ({ startsAt }: Publication) => startsAt?.getTime() ?? -Infinity;

/** Of a day's publications, newest first: those that hold for some part of it, in order of time. */
export function stillInForce(ofDay: readonly Publication[]): Publication[] {
  const inForce: Publication[] = [];
  for (const publication of ofDay) {
    if (!inForce[0] || startMsOf(publication) < startMsOf(inForce[0])) inForce.unshift(publication);
  }
  return inForce;
}

/** Of a day's publications, newest first: the choice of the plan of record. */
export function planOfRecord(ofDay: readonly Publication[]): Publication | null {
  return ofDay.find(({ startsAt }) => startsAt === null) ?? null;
}

/** Of those in force, the ones that a plan from this time on takes over from, wholly or in part. */
export function displacedFrom(inForce: readonly Publication[], startMs: number): Publication[] {
  return inForce.filter((_, position) => !inForce[position + 1] || startMsOf(inForce[position + 1]!) > startMs);
}

/** Newest first. `day` may be a Prisma filter. */
export function readPublications(db: Database, portfolioId: string, day: string | { gte: string; lte: string }) {
  return db.publication.findMany({ where: { portfolioId, day }, orderBy: { sequence: 'desc' } });
}

/** What is in force on these days, in order of time. */
export async function readInForce(...query: Parameters<typeof readPublications>): Promise<Publication[]> {
  const publications = await readPublications(...query);
  const days = [...new Set(publications.map(({ day }) => day))].sort();
  return days.flatMap((day) => stillInForce(publications.filter((publication) => publication.day === day)));
}
