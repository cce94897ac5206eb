import { useEffect, type ReactNode } from 'react';
import type { Schema } from '../schema/graphql.js';
import { refreshViews } from '../api/use-data.js';
import { percent } from '../text/numbers.js';

interface Props {
  status: Schema<'RunStatus'>;
  progress: number;
  children: ReactNode;
}

/** Work under way. The page is read again whenever its status changes. */
export function Progress({ status, progress, children }: Props) {
  useEffect(refreshViews, [status]);
  return (
    <div className="card progress">
      <div className="heading">
        <span role="status">{children}</span>
        <strong>{percent(progress, 0)}</strong>
      </div>
      <progress value={progress} aria-label="Progress" />
    </div>
  );
}
