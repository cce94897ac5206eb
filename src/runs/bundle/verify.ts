import { isDeepStrictEqual } from 'node:util';
import { chainHash, eventDigest } from '../../audit/index.js';
import { contentHash, sha256 } from '../../core/hash.js';
import { hasSchedule, parseCase, type DispatchResult } from '../../dispatch/index.js';
import { faultsOf } from '../dispatch/check.js';
import { totalsOfResult } from '../dispatch/files.js';
import { RUN_STARTED, SEAL_ACTIONS } from '../lifecycle/content.js';
import type { Bundle } from './format.js';

export interface BundleCheck {
  name: string;
  /** Empty when it holds. */
  faults: string[];
}

const unless = (holds: boolean, fault: string) => (holds ? [] : [fault]);

function eventOf({ events, run }: Bundle, action: string) {
  return events.find((event) => event.action === action && event.subjectId === run.pins.id);
}

/** The log's head hash after each event from the run's start on. */
function headsOf({ chain }: Bundle): string[] {
  let hash = chain.previousHash;
  return chain.digests.map((digest) => (hash = chainHash(hash, digest)));
}

function checkEvents(bundle: Bundle): string[] {
  const { events, chain, run } = bundle;
  return [
    ...events.flatMap((event) =>
      unless(
        eventDigest(event) === chain.digests[event.sequence - run.pins.startSequence],
        `Audit event ${event.sequence} is not the one in the chain.`,
      ),
    ),
    ...unless(headsOf(bundle).at(-1) === chain.headHash, 'The chain does not lead to its own headHash.'),
  ];
}

function checkRecord(bundle: Bundle): string[] {
  const { run } = bundle;
  return [
    ...unless(
      eventOf(bundle, RUN_STARTED)?.contentHash === contentHash(run.pins),
      "The run's pins are not those of the audit event of its start.",
    ),
    ...unless(
      eventOf(bundle, SEAL_ACTIONS[run.status])?.contentHash === contentHash(run),
      'The run is not the one that its audit event sealed.',
    ),
  ];
}

function checkDocuments(bundle: Bundle): string[] {
  const { fileHashes, pins } = bundle.run;
  const { versionHash = null } = JSON.parse(pins.request) as { versionHash?: string };
  return [
    ...(['caseFile', 'resultFile', 'inputs'] as const).flatMap((name) =>
      unless(
        (bundle[name] && sha256(JSON.stringify(bundle[name]))) === (fileHashes?.[name] ?? null),
        `${name} does not match the hash in the run.`,
      ),
    ),
    ...unless(
      (bundle.version && contentHash(bundle.version)) === versionHash,
      'The scenario version is not the one that the run pinned.',
    ),
  ];
}

function checkSchedule(bundle: Bundle): string[] {
  const result = bundle.resultFile as DispatchResult | null;
  if (!result || !hasSchedule(result)) return ['The run succeeded, but its result has no schedule.'];
  return [
    ...faultsOf(parseCase(bundle.caseFile), result),
    ...unless(
      isDeepStrictEqual(totalsOfResult(result), bundle.run.totals),
      "The run's totals are not those of its result.",
    ),
  ];
}

function checkHead(bundle: Bundle, headHash: string): BundleCheck {
  const position = headsOf(bundle).indexOf(headHash);
  const sequence = bundle.run.pins.startSequence + position;
  const sealed = eventOf(bundle, SEAL_ACTIONS[bundle.run.status])?.sequence ?? Infinity;
  const name = 'The chain reaches the head hash';
  if (position < 0 || sequence < sealed) {
    const fault =
      "The head hash is not on the chain from the run's end on: the bundle or the log was rewritten, " +
      'or the hash was taken before the run finished or after the export.';
    return { name, faults: [fault] };
  }
  const later = bundle.events.filter((event) => event.sequence > sequence).map((event) => event.sequence);
  const caveat = later.length > 0 ? `, which does not vouch for the later publication (event ${later.join(', ')})` : '';
  return { name: `${name} at event ${sequence}${caveat}`, faults: [] };
}

/** A document may have been altered into anything, so a check that cannot read it has failed. */
function attempt(name: string, check: () => string[]): BundleCheck {
  try {
    return { name, faults: check() };
  } catch (error) {
    return { name, faults: [`It cannot be checked: ${(error as Error).message}`] };
  }
}

/** Needs no server. Without a head hash from elsewhere, it shows only that the bundle agrees with itself. */
export function verifyBundle(bundle: Bundle, headHash?: string): BundleCheck[] {
  const hasPlan = bundle.run.pins.kind === 'DISPATCH' && bundle.run.status === 'SUCCEEDED';
  return [
    attempt('The audit events are on the chain', () => checkEvents(bundle)),
    attempt('The run is as its events sealed it', () => checkRecord(bundle)),
    attempt('The documents match their hashes', () => checkDocuments(bundle)),
    ...(hasPlan
      ? [attempt('The schedule keeps every limit and has the stated cost', () => checkSchedule(bundle))]
      : []),
    ...(headHash === undefined ? [] : [checkHead(bundle, headHash)]),
  ];
}
