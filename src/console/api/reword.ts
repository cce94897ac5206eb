// Every answer passes here, so no view can forget to put the server's messages in the console's words.
import type { OperationResult } from 'urql';
import { inConsoleWords } from '../text/messages.js';

/** Fields that the server words, as `field` or `parent.field`. What users wrote, and the audit log, stay as they are. */
const WORDED = new Set([
  ...['warnings', 'notes', 'note', 'cure', 'obstacle', 'errorMessage', 'stage', 'attempts.error', 'replay.reason'],
  ...['userErrors', 'error', 'flags', 'finding', 'explanation', 'shortfalls'].map((parent) => `${parent}.message`),
  ...['limits.description', 'event.text', 'events.text'],
]);

let viewZone = 'UTC';

/** Sets the zone for answers that name none, and returns the way to unset it. */
export function readTimesIn(zone = 'UTC') {
  viewZone = zone;
  return () => void (viewZone = 'UTC');
}

export const inViewWords = (message: string) => inConsoleWords(message, viewZone);

interface Selection {
  alias?: { value: string };
  name?: { value: string };
  selectionSet?: { selections: readonly Selection[] };
}

/** The fields that have fields. Any other object in an answer is a JSON document, which must stay whole. */
function branchesOf({ alias, name, selectionSet }: Selection): string[] {
  return selectionSet ? [(alias ?? name)?.value ?? '', ...selectionSet.selections.flatMap(branchesOf)] : [];
}

export function reword(result: OperationResult): OperationResult {
  const branches = new Set((result.operation.query.definitions as readonly Selection[]).flatMap(branchesOf));
  function visit(value: unknown, name: string, zone: string): unknown {
    if (Array.isArray(value)) return value.map((item) => visit(item, name, zone));
    if (typeof value === 'string') return inConsoleWords(value, zone);
    if (typeof value !== 'object' || value === null) return value;
    const ownZone = name === 'portfolios' && 'timeZone' in value ? String(value.timeZone) : zone;
    const fields = Object.entries(value).map(([field, inner]: [string, unknown]) => {
      const isVisited = branches.has(field) || WORDED.has(field) || WORDED.has(`${name}.${field}`);
      return [field, isVisited ? visit(inner, field === 'nodes' ? name : field, ownZone) : inner];
    });
    return Object.fromEntries(fields);
  }
  return { ...result, data: visit(result.data, '', viewZone) };
}
