import { authorize, type Context } from '../../access/index.js';
import { inStagedTransaction } from '../../audit/index.js';
import type { SeriesBatch } from '../../platform/database.js';
import { Batch, type BatchRequest } from './batch.js';

/** Above this many values a batch is slow enough that those of other portfolios should not queue behind it. */
const LARGE_VALUES = 50_000;
/** The last holds the lock throughout, so that nothing can overtake it. */
const ATTEMPTS = 3;

/** Thrown inside `inStage`, it has the work start again. */
export class Overtaken extends Error {}

/** The batches of one transaction. Each sees those before it, and all are filled before the lock is taken. */
export class Stage {
  private readonly batches: Batch[] = [];
  private readonly seals: (() => Promise<SeriesBatch | null>)[] = [];

  constructor(
    readonly context: Context,
    private readonly takeLock: () => Promise<void>,
  ) {}

  get hasNews(): boolean {
    return this.seals.length > 0;
  }

  keys(): string[] {
    return this.batches.flatMap((batch) => batch.keys());
  }

  async fill<Result>(request: BatchRequest, fill: (batch: Batch) => Promise<Result>) {
    authorize(this.context, 'plan', request.portfolioId);
    const batch = await Batch.open(this.context, request, [...this.batches]);
    const result = await fill(batch);
    const warnings = await batch.warnings();
    const seal = request.dryRun ? undefined : await batch.prepareSeal();
    this.batches.push(batch);
    if (seal) this.seals.push(seal);
    return { result, warnings };
  }

  async lock(): Promise<void> {
    await this.takeLock();
    for (const batch of this.batches) if (await batch.isOvertaken()) throw new Overtaken();
  }

  /** After `lock`. Gives the last batch, if a value in it was news. */
  async seal(): Promise<SeriesBatch | null> {
    let sealed = null;
    for (const seal of this.seals) sealed = await seal();
    return sealed;
  }
}

/** All or nothing. `work` may be called again, and must then start afresh. */
export async function inStage<Result>(context: Context, queue: string, work: (stage: Stage) => Promise<Result>) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await inStagedTransaction(context, queue, async (context, takeLock) => {
        if (attempt === ATTEMPTS) await takeLock();
        return work(new Stage(context, takeLock));
      });
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
    }
  }
}

/** Stores all that `fill` puts into a batch, or nothing. `fill` may be called again, and must then start afresh. */
export async function inBatch<Result>(
  context: Context,
  request: BatchRequest,
  fill: (batch: Batch) => Promise<Result>,
): Promise<{ result: Result; sealed: SeriesBatch | null; warnings: string[] }> {
  authorize(context, 'plan', request.portfolioId);
  const carryOut = async (stage: Stage) => {
    const filled = await stage.fill(request, fill);
    if (stage.hasNews) await stage.lock();
    return { ...filled, sealed: await stage.seal() };
  };
  if (request.dryRun) return carryOut(new Stage(context, () => Promise.resolve()));
  const queue = request.size > LARGE_VALUES ? `large batches of ${request.portfolioId}` : 'small batches';
  return inStage(context, queue, carryOut);
}
