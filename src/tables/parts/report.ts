const MAX_WARNINGS = 50;

/** What the reader has to say: warnings need the user's eye, notes only tell how the file was understood. */
export class Report {
  readonly warnings: string[] = [];
  readonly notes: string[] = [];
  /** A wrong code page garbles the headings, so it may be the cause of any refusal. */
  encodingDoubt?: string;

  /** So may a layout that was perhaps mistaken. */
  layoutDoubt?: string;

  doubtLayout(message: string): void {
    this.warn((this.layoutDoubt = message));
  }

  doubtEncoding(message: string): void {
    this.warn((this.encodingDoubt = message));
  }

  warn(message: string): void {
    if (this.warnings.length < MAX_WARNINGS) this.warnings.push(message);
    else this.warnings[MAX_WARNINGS] = 'Further warnings are left out.';
  }

  note(message: string): void {
    this.notes.push(message);
  }
}

/** " (and 3 more)" after the first of `count` cases. */
export function andMore(count: number): string {
  return count > 1 ? ` (and ${count - 1} more)` : '';
}
