import { isAscii } from 'node:buffer';
import { setTimeout as sleep } from 'node:timers/promises';
import { json, type Request, type RequestHandler } from 'express';
import { isPermittedAnywhere, type Context } from '../../access/index.js';
import { LIMITS } from '../../platform/limits.js';

/** From this size, parsing in one go would hold up other callers noticeably. */
const HUGE_BYTES = 16 * 2 ** 20;
/** Long enough for a write that is under way to finish. */
const PAUSE_MS = 150;

const readSmall = json({ limit: LIMITS.readerBodyBytes });
const readLarge = json({ limit: LIMITS.bodyBytes });

const unreadable = (error: unknown, type: string) => Object.assign(error as Error, { status: 400, type });

function isHuge({ headers }: Request): boolean {
  const length = Number(headers['content-length']);
  const isPlainJson = /^application\/json(; ?charset=utf-8)?$/i.test(headers['content-type'] ?? '');
  return length > HUGE_BYTES && length <= LIMITS.bodyBytes && isPlainJson && !headers['content-encoding'];
}

async function parseInTurns(request: Request): Promise<unknown> {
  const bytes = Buffer.alloc(Number(request.headers['content-length']));
  let size = 0;
  try {
    for await (const chunk of request) size += (chunk as Buffer).copy(bytes, size);
  } catch (error) {
    throw unreadable(error, 'request.aborted');
  }
  await sleep(PAUSE_MS);
  const text = isAscii(bytes) ? bytes.toString('latin1') : new TextDecoder().decode(bytes);
  await sleep(PAUSE_MS);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw unreadable(error, 'entity.parse.failed');
  } finally {
    await sleep(PAUSE_MS);
  }
}

/** Reads a request's JSON, up to the size that its caller may send. */
export const readBody: RequestHandler = async (request, response, next) => {
  const mayWrite = isPermittedAnywhere(response.locals.context as Context, 'plan');
  if (!mayWrite || !isHuge(request)) return (mayWrite ? readLarge : readSmall)(request, response, next);
  request.body = await parseInTurns(request);
  next();
};
