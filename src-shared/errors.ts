import type { Repair } from './specification.ts';

/** `input` is the user's to fix, `infeasible` has no solution, `system` is the machine's or ours. */
export type ErrorKind = 'input' | 'infeasible' | 'system' | 'cancelled';

/** A place in a file or a call. Lines and columns count from 1, bytes from 0. */
export interface Place {
  line?: number;
  column?: number;
  byte?: number;
}

export function placeIn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** A change of options that removes an error or a warning. */
export interface OptionFix {
  label: string;
  /** The library's option names and values, to be merged into those of the call. `false` turns an option off. */
  options: Record<string, string | number | boolean | (string | number)[]>;
}

/** What the user can do about an error or a warning. Each front end presents it in its own terms. */
export interface Advice {
  /** Whole specifications. */
  repairs?: Repair[];
  fixes?: OptionFix[];
  /** Options that can help, where only the user knows the right value. */
  relatedOptions?: string[];
  /** Rounding degraded a good filter, and the slower search for repairs has not run. */
  canSearch?: boolean;
}

/** An error as a plain value, so that it crosses threads and every front end shows the same one. */
export interface ErrorInfo extends Advice {
  kind: ErrorKind;
  /** Stable, in kebab case. */
  code: string;
  /** Tells apart the causes of one code: `pause`, which the option `missing` removes, or `several-recordings`. */
  reason?: string;
  /** The cause, in whole sentences that name the field or place, and no command-line flag. */
  message: string;
  /** The message without the name of the list item that `field` lies in, for display beside that item. */
  shortMessage?: string;
  /** The specification field (camelCase, or a path such as `constraints[1].bounds`) or option that is wrong. */
  field?: string;
  place?: Place;
  /** The names of the values that a script's design needs, and that are known only when it runs. */
  unknowns?: string[];
}

export interface Warning extends Advice {
  code: string;
  message: string;
}

export type ErrorDetails = Omit<ErrorInfo, 'kind' | 'code' | 'message'>;

export class TapwrightError extends Error {
  override readonly name = 'TapwrightError';
  /** The error as a plain value, as `--json` prints it. */
  readonly info: ErrorInfo;
  /** @deprecated The same value as `info`. */
  readonly fault: ErrorInfo;
  readonly code: string;

  constructor(info: ErrorInfo) {
    super(info.message);
    this.info = this.fault = info;
    this.code = info.code;
  }
}

export function inputError(code: string, message: string, details: ErrorDetails = {}): TapwrightError {
  return new TapwrightError({ kind: 'input', code, message, ...details });
}

export function infeasibleError(code: string, message: string, details: ErrorDetails = {}): TapwrightError {
  return new TapwrightError({ kind: 'infeasible', code, message, ...details });
}

export function systemError(code: string, message: string): TapwrightError {
  return new TapwrightError({ kind: 'system', code, message });
}

export function canceledError(): TapwrightError {
  return new TapwrightError({ kind: 'cancelled', code: 'cancelled', message: 'Canceled.' });
}

/** Anything thrown, as a plain value. What is not a `TapwrightError` is unexpected. */
export function toErrorInfo(error: unknown): ErrorInfo {
  if (error instanceof TapwrightError) return error.info;
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: 'system', code: 'unexpected', message: `Unexpected error: ${cause}` };
}
