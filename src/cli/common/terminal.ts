import { SingleBar } from 'cli-progress';
import Table from 'cli-table3';

export const EXIT = { done: 0, noResult: 1, badInput: 2 } as const;

/** Users' text must not steer the terminal: control characters are shown as escapes. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

/** A table whose first `textColumns` columns align left and whose others, the numbers, align right. */
export function formatTable(header: string[], rows: string[][], textColumns = 1): string {
  const table = new Table({
    head: header.map(printable),
    colAligns: header.map((_, column) => (column < textColumns ? 'left' : 'right')),
    style: { head: [], border: [], compact: true },
  });
  for (const row of rows) table.push(row.map(printable));
  return table.toString();
}

export interface ProgressBar {
  update(fraction: number, stage: string): void;
  stop(): void;
}

/** Draws on standard error, and only on a terminal. */
export function startProgressBar(): ProgressBar {
  const bar = new SingleBar({ format: '{bar} {percentage}% {stage}', clearOnComplete: true, barsize: 30 });
  bar.start(1000, 0, { stage: '' });
  return {
    // Drawn here because the bar's own timer cannot fire while an engine holds the event loop.
    update: (fraction, stage) => bar.update(Math.floor(fraction * 999), { stage: printable(stage) }),
    stop: () => bar.stop(),
  };
}
