import { Link } from 'wouter';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { Notice } from '../ui/states.js';

/** The cut-off in the address, by which a run's provenance opens a series as the run saw it. */
export function useCutoff() {
  const { asOf, recordedThrough } = useParameters().parameters;
  return { asOf, recordedThrough: recordedThrough === undefined ? undefined : Number(recordedThrough) };
}

export function CutoffNotice() {
  const { time } = usePortfolio();
  const { addressWith } = useParameters();
  const { asOf, recordedThrough } = useCutoff();
  if (asOf === undefined && recordedThrough === undefined) return null;
  return (
    <Notice tone="info">
      This is the series as it was{asOf && ` known at ${time(asOf)}`}
      {recordedThrough !== undefined && `, recorded up to event ${recordedThrough}`}.{' '}
      <Link href={addressWith({ asOf: null, recordedThrough: null })}>Show the latest values</Link>
    </Notice>
  );
}
