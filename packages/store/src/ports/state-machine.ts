export type ExecutionStatus =
  | { readonly kind: 'running' }
  | { readonly kind: 'missing' }
  /** `how` finishes the sentence "The execution ...". */
  | { readonly kind: 'ended'; readonly how: string };

/** Whatever runs the steps of a large job outside the process that took its message. */
export interface StateMachine {
  /** Starting a name again does nothing. A name is at most 80 letters, digits, "-" and "_". */
  start(name: string, input: object): Promise<void>;
  status(name: string): Promise<ExecutionStatus>;
}

export interface TaskLimits {
  /** A listing stops at the first page after this, and is taken up by another task. */
  readonly listUntilMs: number;
  readonly signal?: AbortSignal | undefined;
}
