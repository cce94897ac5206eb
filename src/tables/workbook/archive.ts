import { crc32 } from 'node:zlib';
import { unzipSync } from 'fflate';
import { UserError, userError } from '../../core/errors.js';
import { formatBytes, TABLE_LIMITS } from '../parts/limits.js';
import { walkXml, type XmlVisitor } from '../parts/xml.js';

export interface Archive {
  has(path: string): boolean;
  /** Walks one XML part, naming elements without their namespace prefix. An absent part counts as empty. */
  walk(path: string, visitor: XmlVisitor): void;
}

const CHUNK_BYTES = 1 << 18;
const MAX_PARTS = 10_000;

export function damagedWorkbook(cause: string): UserError {
  return userError('INVALID_INPUT', `The workbook is damaged (${cause}). Open it in a spreadsheet and save it again.`);
}

function guarded<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? error : damagedWorkbook((error as Error).message.slice(0, 200));
  }
}

function* decodePieces(xml: Uint8Array): Iterable<string> {
  const decoder = new TextDecoder(xml[0] === 0xff ? 'utf-16le' : 'utf-8');
  for (let start = 0; start < xml.length; start += CHUNK_BYTES) {
    yield decoder.decode(xml.subarray(start, start + CHUNK_BYTES), { stream: true });
  }
}

/** The zip library skips checksums, and a flipped bit can be a changed number. A sound part's CRC is in the archive. */
function checkSum(archive: Uint8Array, part: Uint8Array): void {
  const sum = Buffer.alloc(4);
  sum.writeUInt32LE(crc32(part));
  const bytes = Buffer.from(archive.buffer, archive.byteOffset, archive.byteLength);
  if (bytes.lastIndexOf(sum) === -1) throw damagedWorkbook('a checksum does not match');
}

/** Refuses by the sizes that the archive declares; a part is never unpacked beyond its declared size. */
export function openArchive(bytes: Uint8Array): Archive {
  const paths = new Set<string>();
  let [parts, unpackedBytes] = [0, 0];
  const list = ({ name, originalSize }: { name: string; originalSize: number }) => {
    paths.add(name.toLowerCase());
    unpackedBytes += originalSize;
    if (++parts <= MAX_PARTS && unpackedBytes <= TABLE_LIMITS.unpackedBytes) return false;
    throw userError(
      'LIMIT_EXCEEDED',
      `The workbook unpacks to more than ${formatBytes(TABLE_LIMITS.unpackedBytes)} or ${MAX_PARTS} parts, the limit. Save the sheet as CSV.`,
    );
  };
  guarded(() => unzipSync(bytes, { filter: list }));
  return {
    has: (path) => paths.has(path.toLowerCase()),
    walk: (path, visitor) =>
      guarded(() => {
        const [part] = Object.values(
          unzipSync(bytes, { filter: ({ name }) => name.toLowerCase() === path.toLowerCase() }),
        );
        if (!part) return;
        checkSum(bytes, part);
        walkXml(decodePieces(part), visitor);
      }),
  };
}
