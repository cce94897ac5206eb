import { userError } from './errors.js';
import { ID_PATTERN } from './ids.js';

export const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 500;

export interface PageRequest {
  first?: number | null;
  after?: string | null;
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** What orders a list: a positive whole number, or an id, which sorts by the time it was made. */
const POSITION = { number: /^\d{1,9}$/, id: ID_PATTERN };

/** Reads one cursor page. `fetch` returns up to `take` nodes that come after the position `after`. */
export async function readPage<Node>(
  request: PageRequest,
  order: { by: keyof typeof POSITION; positionOf: (node: Node) => string | number },
  fetch: (take: number, after: string | undefined) => Promise<Node[]>,
): Promise<Page<Node>> {
  const size = request.first ?? DEFAULT_PAGE_SIZE;
  if (size < 0) throw userError('INVALID_INPUT', 'first must not be negative.', 'first');
  if (size > MAX_PAGE_SIZE) {
    throw userError('LIMIT_EXCEEDED', `first is at most ${MAX_PAGE_SIZE}; read the rest with after.`, 'first');
  }
  const after = request.after == null ? undefined : Buffer.from(request.after, 'base64url').toString();
  if (after !== undefined && !POSITION[order.by].test(after)) {
    throw userError('INVALID_INPUT', 'after must be the endCursor of an earlier page of this list.', 'after');
  }
  const found = await fetch(size + 1, after);
  const nodes = found.slice(0, size);
  const last = nodes.at(-1);
  const endCursor = last === undefined ? null : Buffer.from(String(order.positionOf(last))).toString('base64url');
  return { nodes, pageInfo: { hasNextPage: found.length > size, endCursor } };
}
