// A row costs some 200 bytes and a value 8, so short chunks share rows. Series stand on shelves of 32, by their numbers.
// Chunks of one batch and shelf that differ only in their values make one block: `slots` has a byte for each series,
// its place on the shelf, and `values` has their arrays one after the other. The `lane` by which reads find a block is
// the number of its series, or for a shared block a negative number that stands for the shelf.
import { sha256 } from '../../core/hash.js';
import type { Database } from '../../platform/database.js';
import { MAX_CHUNK_PERIODS, spanOfChunk, type NewChunk } from './chunks.js';
import type { BlockDigest } from './write-hash.js';

// These two are part of the stored layout, and must never change.
const SHELF_SIZE = 32;
/** A full block of chunks this long still fits in a row, and needs no second look-up. */
const MAX_SHARED_PERIODS = 6;

/** Bounds the memory that one statement takes on its way through the driver. */
const BYTES_PER_INSERT = 500_000;

// SQL for the series `q`, its lanes `l` and a block `k`.
const SLOT = `set_byte(decode('00', 'hex'), 0, q."number" % ${SHELF_SIZE})`;
const PLACE = 'position(l."slot" IN k."slots")';
const SHARE = 'length(k."values") / length(k."slots")';
export const LANES_OF_SERIES = `(VALUES (q."number", ${MAX_CHUNK_PERIODS}, ${SLOT}),
  (-1 - q."number" / ${SHELF_SIZE}, ${MAX_SHARED_PERIODS}, ${SLOT})) l("lane", "longest", "slot")`;
export const BLOCK_HOLDS_SERIES = `k."lane" = l."lane" AND ${PLACE} > 0`;
export const VALUES_OF_SERIES = `substring(k."values" FROM 1 + (${PLACE} - 1) * ${SHARE} FOR ${SHARE})`;

export function seriesNumbersOf({ lane, slots }: Pick<BlockDigest, 'lane' | 'slots'>): number[] {
  return lane >= 0 ? [lane] : Array.from(Buffer.from(slots, 'hex'), (slot) => (-1 - lane) * SHELF_SIZE + slot);
}

export interface Member {
  seriesNumber: number;
  /** Counts the chunks of its series within the batch, whose order the blocks must keep. */
  turn: number;
  chunk: NewChunk;
}

const shelfOf = ({ seriesNumber }: Member) => Math.floor(seriesNumber / SHELF_SIZE);

function bytesOf(doubles: Float64Array): Buffer {
  return Buffer.from(doubles.buffer, doubles.byteOffset, doubles.byteLength);
}

function groupIntoBlocks(members: readonly Member[]): Member[][] {
  const blocks = new Map<string | Member, Member[]>();
  for (const member of members.toSorted((a, b) => a.turn - b.turn)) {
    const { startMs, stepMinutes, values, knownTimes } = member.chunk;
    const key =
      values.length > MAX_SHARED_PERIODS
        ? member
        : `${member.turn} ${shelfOf(member)} ${startMs} ${stepMinutes} ${knownTimes.join()}`;
    if (!blocks.get(key)?.push(member)) blocks.set(key, [member]);
  }
  return [...blocks.values()];
}

function packBlock(members: Member[], position: number) {
  const first = members[0]!;
  const { stepMinutes, valueCount, firstKnownAtMs } = first.chunk;
  const { fromMs, toMs } = spanOfChunk(first.chunk);
  const periods = first.chunk.values.length;
  const doubles = new Float64Array(members.length * periods);
  members.forEach(({ chunk }, place) => doubles.set(chunk.values, place * periods));
  const values = bytesOf(doubles);
  const knownTimes = bytesOf(first.chunk.knownTimes);
  const digest: BlockDigest = {
    ...{ position, stepMinutes, valueCount, firstKnownAtMs, startMs: fromMs, endMs: toMs },
    lane: members.length === 1 ? first.seriesNumber : -1 - shelfOf(first),
    slots: Buffer.from(members.map(({ seriesNumber }) => seriesNumber % SHELF_SIZE)).toString('hex'),
    valuesHash: sha256(values),
    knownTimesHash: sha256(knownTimes),
  };
  return { digest, values, knownTimes };
}

/** The arrays of all rows travel as one value, since the driver is slow with many. */
async function insertBlocks(db: Database, batch: number, blocks: ReturnType<typeof packBlock>[]): Promise<void> {
  let at = 1;
  const rows = blocks.map(({ digest, values, knownTimes }) => ({
    ...digest,
    start: new Date(digest.startMs),
    end: new Date(digest.endMs),
    firstKnownAt: new Date(digest.firstKnownAtMs),
    edges: [at, (at += values.length), (at += knownTimes.length)],
  }));
  const bytes = Buffer.concat(blocks.flatMap(({ values, knownTimes }) => [values, knownTimes]));
  await db.$executeRawUnsafe(
    `INSERT INTO "SeriesBlock" ("batch", "position", "lane", "start", "end", "firstKnownAt", "stepMinutes",
       "valueCount", "slots", "values", "knownTimes")
     SELECT $1::int, "position", "lane", "start", "end", "firstKnownAt", "stepMinutes", "valueCount",
       decode("slots", 'hex'), substring($2::bytea FROM edges[1] FOR edges[2] - edges[1]),
       substring($2::bytea FROM edges[2] FOR edges[3] - edges[2])
     FROM json_to_recordset($3::json) AS r("position" int, "lane" int, "start" timestamptz, "end" timestamptz,
       "firstKnownAt" timestamptz, "stepMinutes" int, "valueCount" int, "slots" text, edges int[])`,
    batch,
    bytes,
    JSON.stringify(rows),
  );
}

/** Stores chunks as further blocks of a batch, and adds those to its digests. */
export async function storeBlocks(db: Database, batch: number, members: Member[], digests: BlockDigest[]) {
  const groups = groupIntoBlocks(members);
  for (let next = 0; next < groups.length;) {
    const blocks = [];
    for (let size = 0; size < BYTES_PER_INSERT && next < groups.length;) {
      const block = packBlock(groups[next++]!, digests.length);
      blocks.push(block);
      digests.push(block.digest);
      size += block.values.length + block.knownTimes.length;
    }
    await insertBlocks(db, batch, blocks);
  }
}
