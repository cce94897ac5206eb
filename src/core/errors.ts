/** Every code that a client can meet, with its meaning. Codes are never renamed or removed. */
export const ERROR_CODES = {
  INVALID_INPUT: 'A value is missing, malformed or impossible.',
  AMBIGUOUS_INPUT: 'A file can be read in more than one way; the message names the option that settles it.',
  NOT_FOUND: 'The thing named does not exist.',
  ALREADY_EXISTS: 'The key is taken.',
  VERSION_CONFLICT: 'The scenario has moved on from the version that the edit expected.',
  MERGE_CONFLICT: 'A fork and its parent changed the same field.',
  INVALID_STATE: 'The action does not fit the state that its object is in.',
  MISSING_DATA: 'A series lacks values that the run needs, or they were not known in time.',
  FORECAST_FAILED: 'A model could not be trained or could not forecast.',
  UNSUPPORTED: 'The chosen method cannot handle this case.',
  INFEASIBLE: 'No schedule can meet the limits, and that is proven.',
  NO_SCHEDULE_FOUND: 'The search found no schedule, although one may exist.',
  VERIFICATION_FAILED: 'A result did not pass its independent check and was withheld.',
  WORKER_LOST: 'The run lost its worker too many times.',
  UNAUTHENTICATED: 'The key or token is missing, unknown, expired or revoked.',
  FORBIDDEN: 'The caller lacks the role that the action needs.',
  LIMIT_EXCEEDED: 'The request is past a documented limit.',
  RATE_LIMITED: 'The caller sent too many requests; try again later.',
  UNAVAILABLE: 'The database cannot be reached; try again later.',
  DISK_FULL: "The database's disk is full. Nothing was changed; try again once it has more space.",
  INTERNAL: 'A fault in Windlass; the server log has the details.',
} as const;

export type ErrorCode = keyof typeof ERROR_CODES;

export interface Problem {
  code: ErrorCode;
  /** Names the field, row or asset, and the cure. */
  message: string;
  /** Path of the input at fault, such as `gasUnits[0].minMw`. */
  field?: string;
}

/** A failure whose words are meant for the user. Any other error is a fault of ours and is only logged. */
export class UserError extends Error {
  override readonly name = 'UserError';
  readonly code: ErrorCode;

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map((problem) => problem.message).join('\n'));
    this.code = problems[0]?.code ?? 'INTERNAL';
  }
}

export function userError(code: ErrorCode, message: string, field?: string): UserError {
  return new UserError([{ code, message, field }]);
}
