import { contextFor, trustedActor } from '../../dist/access/context.js';
import { inWriteTransaction } from '../../dist/audit/transaction.js';
import { MINUTE_MS } from '../../dist/core/time.js';
import { openStore } from '../../dist/platform/store.js';
import { storeBlocks } from '../../dist/series/store/blocks.js';
import { cutChunks } from '../../dist/series/store/chunks.js';
import { prepareSeal } from '../../dist/series/store/seal.js';

const COUNTS = { added: 1, revised: 0, retracted: 0, unchanged: 0, superseded: 0 };

/**
 * Stores rows of one value for each of a portfolio's series, a batch and an audit event each, just as the API would.
 * It leaves out the checks and the comparison with what is stored, so that a month takes a minute.
 */
export async function seedRows({ dataFolder }, key, { from, to, startOf, valueOf }) {
  const store = await openStore({ dataFolder });
  try {
    const all = await store.db.series.findMany({ where: { portfolio: { key } }, orderBy: { number: 'asc' } });
    const { stepMinutes } = all[0];
    for (let row = from; row < to; row++) {
      const span = { fromMs: startOf(row), toMs: startOf(row) + stepMinutes * MINUTE_MS };
      const known = Float64Array.of(span.toMs);
      const members = all.map(({ number }, place) => ({
        seriesNumber: number,
        turn: 0,
        chunk: cutChunks({ startMs: span.fromMs, stepMinutes }, Float64Array.of(valueOf(row, place)), known)[0],
      }));
      const outcomes = all.map((series) => ({ series, counts: COUNTS, valueCount: 1, span }));
      await inWriteTransaction(contextFor(store, trustedActor('system:bench', 'Benchmark')), async (context) => {
        const [{ number }] = await context.db.$queryRaw`SELECT nextval('"SeriesBatch_number_seq"')::int AS number`;
        const digests = [];
        await storeBlocks(context.db, number, members, digests);
        await prepareSeal({ number, outcomes, digests, provenance: { importMarks: [] }, nowMs: Date.now() })(context);
      });
    }
  } finally {
    await store.close();
  }
}
