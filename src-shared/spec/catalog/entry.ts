import type { Band, ShapeName } from '../../analysis/band.ts';
import type { Measurement } from '../../analysis/measure.ts';
import type { Filter } from '../../filter/filter.ts';
import type { BandReport } from '../../filter/result.ts';
import type { FilterStage } from '../../filter/stages.ts';
import type { ResolvedSpec } from '../resolved.ts';
import type { Spec } from '../../specification.ts';
import type { SpecFix } from '../refuse.ts';
import type { ArgumentName, DesignerName, ListedName, NumberName } from './declarations.ts';

/** `vector` and `complexVector` also take one number; `list` is checked by its response. */
export type ArgumentType =
  'integer' | 'number' | 'vector' | 'complexVector' | 'choice' | 'flag' | 'window' | 'list';

export interface ArgumentEntry<Type extends ArgumentType = ArgumentType> {
  label: string;
  help: string;
  group: 'order' | 'frequency' | 'magnitude' | 'option';
  type: Type;
  /** A `frequency` is in hertz with a sample rate, and reaches the design as a fraction of Nyquist. `Hz` is never converted. */
  unit?: 'frequency' | 'Hz' | 'dB' | 'samples';
  /** Bounds on a number or on each element; for a frequency, in fractions of Nyquist. */
  min?: number;
  max?: number;
  /** Which of the bounds is excluded from the range. */
  open?: 'min' | 'max' | 'both';
  /** Every element of a vector is a whole number. */
  whole?: boolean;
  choices?: string[];
  /** For each choice: its label, then other names that are read as it. Spaces and punctuation in them are ignored. */
  choiceNames?: Record<string, string[]>;
  /** Used when the argument is left out. A set's argument without one is required. */
  default?: unknown;
  /** For a list whose items hold frequencies: one item in another unit. */
  convertItem?(item: unknown, convert: UnitConversion): unknown;
}

/** Multiplies a frequency by a constant, to express it in another unit. */
export type UnitConversion = (frequency: number) => number;

/** Write `{ ... } satisfies ArgumentTable`, which keeps the names and types for `declarations.ts`. */
export type ArgumentTable = Record<string, ArgumentEntry>;

/** The properties of a design function. */
export interface DesignerEntry {
  designer: DesignerName;
  /** Its highest order, where that is below the range of the order argument. */
  maxOrder?: number;
  /** It improves a best filter so far, which it returns when it is stopped or reaches the time limit. */
  optimizes?: boolean;
  /**
   * It can refuse a valid specification (any, or one with limits), so a repair is designed before it is offered.
   * The function must then be synchronous, or have a `precheck`.
   */
  canRefuse?: 'always' | 'withLimits';
  /** The passband ripple lies below 0 dB, and not around it. */
  rippleBelowUnity?: boolean;
  /** The gain at a cutoff frequency is exactly one half. Other methods approach that as the order rises. */
  exactCutoff?: boolean;
  /** A band with neither given edges nor a limit is still reported, between edges measured on the filter. */
  reportsFreeBands?: boolean;
  /** It holds the gain within a tolerance in dB of an analog curve. */
  followsCurve?: boolean;
  /** The approximate minimum order, found without designing. */
  estimateOrder?(bands: Band[]): number;
}

export interface MethodEntry extends DesignerEntry {
  /** The value of `DesignMethod`. */
  name: string;
  options: string[];
  /** It is used only where `DesignMethod` names it, even as the first method of a set. */
  onlyByName?: boolean;
}

/** One valid combination of arguments. A `#` in a name stands for each band, from 1 to `numBands`. */
export interface SpecSet {
  arguments: string[];
  /** The first is the default. */
  methods: MethodEntry[];
  /** Starting values that differ from the response's. */
  start?: Record<string, unknown>;
}

export type { ShapeName };

/** What a table describes: a gain, a gain with its phase, or a group delay. */
export type TargetKind = 'gain' | 'response' | 'delay';

/** How a response follows a measured or typed table. */
export interface TargetEntry {
  kind: TargetKind;
  /** The argument that holds the table's values. */
  values: ArgumentName;
  /** Whether weights apply to this specification, which may be incomplete. Left out, they always do. */
  takesWeights?(spec: Spec): boolean;
}

/** How the bands of an FIR filter with antisymmetric taps relate to its zero-phase response. */
export interface Antisymmetry {
  /** The zero-phase response is this times the desired value of a band. */
  sign: 1 | -1;
  /** For a differentiator: the passband error is divided by this times the frequency. */
  relativeErrorSlope?: number;
}

/** All that is known about a response. No code infers a property from its name. */
export interface ResponseEntry {
  name: string;
  title: string;
  summary: string;
  /** `mixed` where the stages decide. */
  kind: 'fir' | 'iir' | 'mixed';
  /** The order of its passbands and stopbands, where that is fixed. */
  shape?: ShapeName;
  /** The name of the same response as an IIR filter, or as an FIR filter. */
  counterpart?: string;
  /** The window's editor for the arguments that generated fields would show poorly. */
  editor?: 'target' | 'lp' | 'stages' | 'equalizer';
  target?: TargetEntry;
  /** Every argument that its sets and methods name. */
  arguments: ArgumentTable;
  /** In order of preference. */
  sets: SpecSet[];
  /** Values for a new form and for repairs, with frequencies as fractions of Nyquist. */
  start: Record<string, unknown>;
  /** For a response that is defined in hertz, and so needs a sample rate: the rate of a new form and of repairs. */
  usualSampleRate?: number;
  /** Starting values that replace those of `start` where this sample rate cannot hold them. */
  startAt?(sampleRate: number): Record<string, unknown>;
  /** Frequencies that must increase in this order, where they are given. */
  increasing?: string[][];
  /** For a response that is called as `name(a, b, ...)` and not through `designfilt`: the arguments in order. */
  positional?: string[];
  /** Brings what the user gave into the form in which it is checked and stored. */
  normalize?(given: Spec): Spec;
  /** Throws when the values are inconsistent. See `refuse` in `../refuse.ts`. */
  check?(spec: ResolvedSpec): void;
  /** Fixes for a band edge at DC or Nyquist. The basic shapes need none of their own. */
  bandEndFixes?(given: Spec, nyquist: number): SpecFix[];
  /** Another design function than the method's, for specifications that need one. */
  designerFor?(spec: ResolvedSpec): DesignerEntry | undefined;
  /** Left out, or `undefined`, the taps are symmetric. */
  antisymmetry?(spec: ResolvedSpec): Antisymmetry | undefined;
  /** For a response that raises an odd order by one and does not refuse it: whether it must be even here. */
  needsEvenOrder?(spec: ResolvedSpec): boolean;
  /** What the filter is measured against. `filter` is given when measuring, for edges that the design chose. */
  bands(spec: ResolvedSpec, filter?: Filter): Band[];
  /** The frequencies that its plots open on, with a logarithmic axis, in fractions of Nyquist. */
  plotRange?(spec: ResolvedSpec): [number, number];
  /** The specification as a result stores it, where what was given may not be plain JSON. */
  portable?(spec: ResolvedSpec): Spec;
  /** For a design that is used with a fixed filter: both, as the stages that the bands apply to. */
  stages?(spec: ResolvedSpec, filter: Filter): FilterStage[] | undefined;
  /** Measures what no band expresses. */
  otherChecks?(spec: ResolvedSpec, filter: Filter): BandReport[];
  /** For a response that changes the rate: the output rate over the input rate. `given` may not be valid yet. */
  rateRatio?(given: Spec): number;
  /** For a response that changes the rate: the whole measurement, in place of that of `bands`. */
  measureStages?(spec: ResolvedSpec, stages: FilterStage[]): Measurement;
  /** Measures the stages one by one. */
  stageChecks?(spec: ResolvedSpec, stages: FilterStage[]): BandReport[];
}

type StartingValues = { [Name in ListedName | ArgumentName]?: unknown };

/** A set as the catalog writes it, with its names checked. */
export interface SetDefinition extends SpecSet {
  arguments: ListedName[];
  start?: StartingValues;
}

/** A response as the catalog writes it, with its names checked. */
export interface ResponseDefinition extends ResponseEntry {
  sets: SetDefinition[];
  start: StartingValues;
  increasing?: NumberName[][];
  positional?: ListedName[];
}
