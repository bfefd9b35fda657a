import type { Band } from '../../../src-shared/analysis/band.ts';
import type { Warning } from '../../../src-shared/errors.ts';
import type { Equalizer } from '../../../src-shared/filter/equalizer.ts';
import type { Filter } from '../../../src-shared/filter/filter.ts';
import type { DesignResult, Evidence, Stage } from '../../../src-shared/filter/result.ts';
import type { FilterStage } from '../../../src-shared/filter/stages.ts';
import type { Spec } from '../../../src-shared/specification.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import type { Details } from '../../../src-shared/filter/details.ts';
import type { DesignerName } from '../../../src-shared/spec/catalog/declarations.ts';

export interface DesignContext extends TaskContext {
  /** Seconds that an optimizer may take, when the user set a limit. */
  timeLimit?: number;
  /** Measures a filter and shows it as the best so far. */
  showBest(outcome: Outcome | SeriesOutcome, message: string): void;
  /** Designs another specification as a part of this one. `name` is the prefix of its progress messages. */
  designPart(spec: Spec, name: string): Promise<DesignResult>;
}

interface MethodEvidence extends Omit<Evidence, 'details'> {
  details?: Details;
}

/** What a method returns. It gives no verdict: the filter is measured afterward. */
export interface Outcome extends MethodEvidence {
  filter: Filter;
  stages?: Stage[];
  equalizer?: Equalizer;
  warnings?: Warning[];
}

/** What a method returns whose stages need not make one filter. */
export interface SeriesOutcome extends MethodEvidence {
  series: FilterStage[];
  warnings?: Warning[];
}

/** `bands` are the catalog's bands for the specification. */
export type SynchronousDesigner = (spec: ResolvedSpec, bands: Band[], context: DesignContext) => Outcome;
export interface Designer {
  (...input: Parameters<SynchronousDesigner>): Outcome | Promise<Outcome | SeriesOutcome>;
  /** For a slow method: the checks that it makes before it starts. They replace the trial design of a repair. */
  precheck?(spec: ResolvedSpec): void;
}

/** Design functions that are already loaded. */
export type LoadedDesigners = Partial<Record<DesignerName, Designer>>;
