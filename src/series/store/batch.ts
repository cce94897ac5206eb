// Every change to series is a batch. It is checked, compared and stored before the audit chain is locked, which it
// needs only to be sealed. If another writer has touched the same periods in the meantime, it starts again.
import type { Context } from '../../access/index.js';
import { latestEvent } from '../../audit/index.js';
import { lookalikeWarnings } from '../../core/lookalikes.js';
import type { Database, Series, SeriesBatch } from '../../platform/database.js';
import { listNames } from '../../tables/index.js';
import { hullOf, spanOf, type Span } from './axis.js';
import { storeBlocks, type Member } from './blocks.js';
import {
  applyDefinition,
  differ,
  draftSeries,
  lookUpMany,
  saveSeries,
  seriesKeys,
  type SeriesDefinition,
  type SeriesEdit,
} from './catalog.js';
import { spanOfChunk, type Chunk, type NewChunk } from './chunks.js';
import type { Statement } from './diff.js';
import { warnOfFarValues } from './far-values.js';
import { withChunks } from './fetch-chunks.js';
import { isOvertaken } from './overtaken.js';
import { prepareSeal, type Provenance, type WriteOutcome } from './seal.js';
import type { BlockDigest } from './write-hash.js';
import { adoptGrid, planWrite } from './write.js';

const MAX_WARNINGS = 50;

export interface Write extends Statement {
  /** As `define` gave it. */
  series: Series;
  /** Counts what it would do, and stores nothing. */
  isTrial?: boolean;
  /** Rewrites an error about it, such as to name its place in the input. */
  locate?: (error: unknown) => unknown;
}

export interface BatchRequest {
  portfolioId: string;
  /** Of all series that it may touch. */
  keys: readonly string[];
  /** Roughly how many values it brings. */
  size: number;
  /** Does all but store. */
  dryRun?: boolean;
  source?: string;
  /** Another batch of its transaction is to build on it, so it keeps its values in memory. */
  isFollowed?: boolean;
}

async function drawNumbers(db: Database, table: 'Series' | 'SeriesBatch', count: number): Promise<number[]> {
  if (count === 0) return [];
  const rows = await db.$queryRaw<{ number: number }[]>`
    SELECT nextval((SELECT pg_get_serial_sequence(quote_ident(${table}), 'number')))::int AS "number"
    FROM generate_series(1, ${count}::int)`;
  return rows.map(({ number }) => number);
}

export class Batch {
  /** The caller may add to it until the batch is sealed. */
  readonly provenance: Provenance;
  private readonly edits = new Map<string, SeriesEdit>();
  private readonly compared: { series: Series; span: Span }[] = [];
  private readonly outcomes: WriteOutcome[] = [];
  private readonly digests: BlockDigest[] = [];
  private readonly keysByWarning = new Map<string, Set<string>>();
  private readonly unsealed = new Map<string, NewChunk[]>();
  private number: number | undefined;

  private constructor(
    readonly context: Context,
    private readonly request: BatchRequest,
    private readonly stored: Map<string, Series>,
    /** Those before it in its transaction, which the database shows only once they are sealed. */
    private readonly earlier: readonly Batch[],
    private readonly seenSequence: number,
    /** The audit log's time, which never runs backwards. */
    readonly nowMs: number,
  ) {
    this.provenance = { source: request.source, importMarks: [] };
  }

  static async open(context: Context, request: BatchRequest, earlier: readonly Batch[]): Promise<Batch> {
    const head = await latestEvent(context.db);
    const stored = await lookUpMany(context.db, request.portfolioId, request.keys);
    const nowMs = Math.max(context.now().getTime(), head?.at.getTime() ?? 0);
    return new Batch(context, request, stored, earlier, head?.sequence ?? 0, nowMs);
  }

  /** The series as it was before the batch. */
  find(key: string): Series | null {
    return this.earlier.findLast(({ edits }) => edits.has(key))?.edits.get(key)!.draft ?? this.stored.get(key) ?? null;
  }

  /** The keys of the series that it defines. */
  keys(): string[] {
    return [...this.edits.keys()];
  }

  /** Whether an earlier batch of its transaction left this mark of an import. */
  followsImport(mark: string): boolean {
    return this.earlier.some(({ provenance }) => provenance.importMarks.includes(mark));
  }

  /** Creates the series, or brings its details up to date. The object follows the batch's later changes. */
  async define(definition: SeriesDefinition): Promise<Series> {
    const stored = this.find(definition.key);
    const draft =
      this.edits.get(definition.key)?.draft ??
      (stored ? { ...stored } : await draftSeries(this.context, this.request.portfolioId, definition));
    applyDefinition(draft, definition);
    this.edits.set(draft.key, { stored, draft });
    return draft;
  }

  /** Stores those of the values that are news. All writes to one series come in one call, and apply in their order. */
  async write(writes: readonly Write[]): Promise<WriteOutcome[]> {
    const { db } = this.context;
    const planned = new Map<Series, NewChunk[]>();
    const outcomes: WriteOutcome[] = [];
    const queries = writes.map((write) => ({
      write,
      series: this.find(write.series.key) ?? write.series,
      axis: write.axis,
      cutoff: {},
    }));
    for await (const [{ write }, stored] of withChunks(db, queries)) {
      const { series } = write;
      const earlier = planned.get(series) ?? [];
      const { counts, chunks, warnings } = this.plan(write, [
        ...stored,
        ...this.unsealedIn(series, spanOf(write.axis)),
        ...earlier,
      ]);
      const kept = write.isTrial ? [] : chunks;
      const valueCount = kept.reduce((count, chunk) => count + chunk.valueCount, 0);
      const span = hullOf(kept.map(spanOfChunk));
      const outcome = { series, counts, valueCount, span };
      outcomes.push(outcome);
      if (!write.isTrial) this.outcomes.push(outcome);
      this.compared.push({ series, span: spanOf(write.axis) });
      if (!span) continue;
      adoptGrid(series, kept[0]!);
      planned.set(series, [...earlier, ...kept]);
      for (const warning of warnings) this.warn(series, warning);
    }
    await this.warnOfYears(planned);
    if (this.request.isFollowed) for (const [{ key }, chunks] of planned) this.unsealed.set(key, chunks);
    if (!this.request.dryRun) await this.store(planned);
    return outcomes;
  }

  /** Ask before the batch is sealed, while its new series are not yet among the stored. */
  async warnings(): Promise<string[]> {
    const added = [...this.edits.keys()].filter((key) => !this.find(key));
    const older = added.length === 0 ? [] : await seriesKeys(this.context.db, this.request.portfolioId);
    const all = [
      ...lookalikeWarnings('series key', added, [...older, ...this.earlier.flatMap((batch) => batch.keys())]),
      ...Array.from(this.keysByWarning, ([warning, keys]) => `Series ${listNames([...keys])}: ${warning}`),
    ];
    return all.length > MAX_WARNINGS ? [...all.slice(0, MAX_WARNINGS), 'Further warnings are left out.'] : all;
  }

  /** The step that needs the lock, and gives null if no value was news. Undefined if nothing at all is to be stored. */
  async prepareSeal(): Promise<(() => Promise<SeriesBatch | null>) | undefined> {
    const { context, number, outcomes, digests, provenance, nowMs } = this;
    const edited = [...this.edits.values()].filter(({ stored, draft }) => differ(stored, draft));
    if (edited.length === 0 && number === undefined) return undefined;
    await this.numberNewSeries();
    const seal = number === undefined ? null : prepareSeal({ number, outcomes, digests, provenance, nowMs });
    return async () => {
      await saveSeries(context, edited);
      return seal && seal(context);
    };
  }

  /** Whether what it was compared with has changed. Ask under the lock, before any batch is sealed. */
  isOvertaken(): Promise<boolean> {
    const read = [...this.edits.values()].map(({ draft }) => ({ draft, stored: this.stored.get(draft.key) ?? null }));
    return isOvertaken(this.context.db, this.request.portfolioId, this.seenSequence, read, this.compared);
  }

  private unsealedIn({ key }: Series, { fromMs, toMs } = { fromMs: -Infinity, toMs: Infinity }): NewChunk[] {
    const chunks = this.earlier.flatMap(({ unsealed }) => unsealed.get(key) ?? []);
    return chunks.filter((chunk) => chunk.startMs < toMs && spanOfChunk(chunk).toMs > fromMs);
  }

  private plan(write: Write, stored: Chunk[]) {
    try {
      return planWrite(write.series, write, stored, this.nowMs);
    } catch (error) {
      throw write.locate?.(error) ?? error;
    }
  }

  private warn({ key }: Series, warning: string): void {
    this.keysByWarning.set(warning, (this.keysByWarning.get(warning) ?? new Set<string>()).add(key));
  }

  private async warnOfYears(planned: Map<Series, NewChunk[]>): Promise<void> {
    const appended = Array.from(planned, ([series, chunks]) => ({
      series,
      hadValues: this.find(series.key)?.offsetMinutes != null,
      unsealed: this.unsealedIn(series).map(spanOfChunk),
      // A chunk starts with a value, unless it is a retraction.
      spans: chunks.filter(({ values }) => !Number.isNaN(values[0])).map(spanOfChunk),
    }));
    for (const { series, warning } of await warnOfFarValues(this.context.db, appended, this.nowMs)) {
      this.warn(series, warning);
    }
  }

  private async numberNewSeries(): Promise<void> {
    const drafts = [...this.edits.values()].map(({ draft }) => draft).filter(({ number }) => number === 0);
    const numbers = await drawNumbers(this.context.db, 'Series', drafts.length);
    drafts.forEach((draft, position) => (draft.number = numbers[position]!));
  }

  private async store(planned: Map<Series, NewChunk[]>): Promise<void> {
    if (planned.size === 0) return;
    const { db } = this.context;
    await this.numberNewSeries();
    this.number ??= (await drawNumbers(db, 'SeriesBatch', 1))[0]!;
    const members: Member[] = [];
    for (const [{ number: seriesNumber }, chunks] of planned) {
      chunks.forEach((chunk, turn) => members.push({ seriesNumber, turn, chunk }));
    }
    await storeBlocks(db, this.number, members, this.digests);
  }
}
