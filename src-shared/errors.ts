import type { Repair } from './spec/spec.ts';

/** `input` is the user's to mend, `infeasible` has no solution, `system` is the machine's or ours. */
export type FaultKind = 'input' | 'infeasible' | 'system' | 'cancelled';

/** A place in a file or a call. Lines and columns count from 1, bytes from 0. */
export interface Place {
  line?: number;
  column?: number;
  byte?: number;
}

/** An error as a plain value, so that it crosses threads and every front end shows the same one. */
export interface Fault {
  kind: FaultKind;
  /** Stable, in kebab case. */
  code: string;
  /** The cause and the cure, in whole sentences, naming the field or place. */
  message: string;
  /** The specification field (camelCase, or a path such as `constraints[1].bounds`) or option at fault. */
  field?: string;
  place?: Place;
  repairs?: Repair[];
}

export interface Warning {
  code: string;
  message: string;
  repairs?: Repair[];
}

export type FaultDetails = Pick<Fault, 'field' | 'place' | 'repairs'>;

export class TapwrightError extends Error {
  override readonly name = 'TapwrightError';
  readonly fault: Fault;
  readonly code: string;

  constructor(fault: Fault) {
    super(fault.message);
    this.fault = fault;
    this.code = fault.code;
  }
}

export function inputError(code: string, message: string, details: FaultDetails = {}): TapwrightError {
  return new TapwrightError({ kind: 'input', code, message, ...details });
}

export function infeasibleError(code: string, message: string, details: FaultDetails = {}): TapwrightError {
  return new TapwrightError({ kind: 'infeasible', code, message, ...details });
}

export function systemError(code: string, message: string): TapwrightError {
  return new TapwrightError({ kind: 'system', code, message });
}

export function cancelledError(): TapwrightError {
  return new TapwrightError({ kind: 'cancelled', code: 'cancelled', message: 'Cancelled.' });
}

/** Anything thrown, as a fault. What is not a `TapwrightError` was not foreseen. */
export function toFault(error: unknown): Fault {
  if (error instanceof TapwrightError) return error.fault;
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: 'system', code: 'unexpected', message: `Unexpected fault: ${cause}` };
}
