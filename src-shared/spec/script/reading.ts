/** What a script's reader takes and returns. The window, the command line and the library share these types. */
import type { ErrorInfo, Warning } from '../../errors.ts';
import type { Coefficients } from '../../filter/result.ts';
import type { Spec } from '../../specification.ts';
import type { LanguageName } from './language.ts';

/** Text is read as a number such as `44.1k`, a list such as `[1 40]`, `true`, `false` or `None`, or else stays text. */
export type ScriptValue = number | boolean | string | number[];

export interface ScriptOptions {
  /** By default it follows from the file's name, and then from the text. */
  language?: LanguageName;
  /** Values that are known only when the script runs, by the names in `unknowns`. */
  set?: Record<string, ScriptValue>;
  /** One design of the script, or several in series, counted from 1. */
  pick?: number | number[];
}

export interface ScriptDesign {
  line: number;
  /** The variable that holds it, or else the function that makes it. */
  name: string;
  description: string;
  /** Where one describes the design. It is not yet checked. */
  spec?: Spec;
  /** Without a `sampleRate`, the specification is one filter at any rate. */
  isNormalized?: boolean;
  /** The specification is in hertz, and takes any sample rate in place of its own. */
  holdsAtAnyRate?: boolean;
  coefficients?: Coefficients & { sampleRate?: number };
  /** The script applies it forward and backward. */
  zeroPhase: boolean;
  /** The values that it still needs. */
  unknowns: string[];
  /** Why it has neither a specification nor coefficients. */
  error?: ErrorInfo;
  warnings: Warning[];
}

export interface ScriptReading {
  language: LanguageName;
  /** The text is no script, but the settings of Equalizer APO, REW or AutoEq. `language` then does not apply. */
  format?: 'apo';
  designs: ScriptDesign[];
  /** The values that any design still needs. */
  unknowns: string[];
  /** Statements that could not be read, each with its place. Without a design, the first tells why there is none. */
  errors: ErrorInfo[];
  warnings: Warning[];
}
