// Plans filtering in any arithmetic but float64. It is loaded only then.
import { roundedStage } from '../../../src-shared/arithmetic/rounded-stage.ts';
import {
  inputError,
  TapwrightError,
  type Advice,
  type OptionFix,
  type Warning,
} from '../../../src-shared/errors.ts';
import { exportObstacle } from '../../../src-shared/export/formats.ts';
import {
  ARITHMETIC_OPTION_NAMES,
  arithmeticOf,
  chosenArithmetic,
  exactOf,
  precisionFix,
} from '../../../src-shared/filter/design-arithmetic.ts';
import type {
  ArithmeticOptions,
  ArithmeticReport,
  PrecisionName,
} from '../../../src-shared/filter/arithmetic.ts';
import type { DesignResult } from '../../../src-shared/filter/result.ts';
import { implementationOf, type FilterStage } from '../../../src-shared/filter/stages.ts';
import { fix } from '../../../src-shared/signal/fixes.ts';
import type { FilterReport } from '../../../src-shared/signal/info.ts';
import type { FilterOptions } from '../../../src-shared/signal/options.ts';
import {
  checkArithmeticOptions,
  implement,
  type Implementation,
} from '../../../src-shared/verification/implementation.ts';
import { withVerifiedReport } from '../../../src-shared/verification/stored-report.ts';
import { adviceInArithmetic } from '../../../src-shared/verification/with-arithmetic.ts';
import { redesignClassical } from '../../design/iir/redesign.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { StageProgram } from '../stages/bit-true/program.ts';
import { BitTrueSeries, type Tally } from '../stages/bit-true/series.ts';
import type { SeriesOptions } from '../stages/series.ts';
import { levelWarnings } from './overflow-warnings.ts';
import { runnable } from './plan.ts';
import { cmsisPrograms, datapathPrograms, float32Programs, inSignalUnits } from './programs.ts';
import { withFixedStages } from './redesign.ts';

/** The samples that enter or leave a design. */
export interface SampleFormat {
  precision: PrecisionName;
  /** In fixed point. */
  dataBits?: number;
  /** The signal's value that is full scale in fixed point. */
  fullScale: number;
}

/** How a plan's stages run bit for bit. */
export interface Simulation {
  /** One for each of the plan's stages. */
  programs: StageProgram[];
  output: SampleFormat;
  /** The options that give float64 in place of this arithmetic. */
  toFloat64: OptionFix['options'];
  start(workspace: Workspace, options: SeriesOptions): BitTrueSeries;
  /** What a report says of a run that left this tally. */
  resultOf(tally: Tally): Pick<FilterReport, 'precision' | 'arithmetic' | 'overflows' | 'warnings'>;
}

interface SimulatedDesign {
  format: SampleFormat;
  stages: FilterStage[];
  programs: StageProgram[];
  report?: ArithmeticReport;
  warnings: Warning[];
}

/** A fix that changes a design's own arithmetic states all of it, because the call states none. */
function withWholeFixes<Notice extends Advice>(
  notice: Notice,
  chosen: ArithmeticOptions,
  given: FilterOptions,
): Notice {
  if (given.precision || !notice.fixes) return notice;
  const fixes = notice.fixes.map((fix) => {
    if (!ARITHMETIC_OPTION_NAMES.some((name) => name in fix.options)) return fix;
    const entries = Object.entries<OptionFix['options'][string]>({ ...chosen, ...fix.options });
    const kept = entries.filter(([name, value]) => value !== undefined && (value !== false || name in given));
    return { ...fix, options: Object.fromEntries(kept) };
  });
  return { ...notice, fixes };
}

/** Refuses what no export computes. */
function checkExportable(
  design: DesignResult,
  { precision, target }: ArithmeticOptions,
  options: FilterOptions,
): void {
  const obstacle = target && exportObstacle(target, design);
  if (obstacle) {
    const fixes = [
      { label: "Simulate Tapwright's C code", options: { precision: `${precision}`, target: false } },
    ];
    throw inputError('bad-option', obstacle.message, { field: 'target', fixes });
  }
  if (options.cascade && (design.spec.cascadeFilter !== undefined || Number(design.spec.period) > 1)) {
    const message =
      "An export holds only the design's own taps, so its cascade filter and period cannot be simulated.";
    const fixes = [
      fix('Run only its own taps', { cascade: false }),
      { label: 'Filter in float64', options: precisionFix('float64', options).options },
    ];
    throw inputError('conflicting-options', message, { field: 'cascade', fixes });
  }
}

/** Where rounding made the filter unstable, its warning knows better fixes than the plan does. */
function checkStable(
  exact: DesignResult,
  { result }: Implementation,
  { allowUnstable, force }: FilterOptions,
): void {
  const instability = result.report.warnings.find(({ code }) => code === 'unstable');
  if (!instability || !exact.report.stable || (allowUnstable ?? force)) return;
  const { message, repairs, fixes = [], canSearch } = instability;
  const anyway = fix('Run it anyway', { allowUnstable: true });
  throw inputError('unstable-filter', message, {
    field: 'precision',
    repairs,
    fixes: [...fixes, anyway],
    canSearch,
  });
}

function exactDesign(exact: DesignResult, { cascade }: FilterOptions): SimulatedDesign {
  const stages = (cascade ? withFixedStages : implementationOf)(exact).map(runnable);
  const programs = stages.map((): StageProgram => ({
    before: [],
    filtering: { kind: 'float64' },
    after: [],
  }));
  return { format: { precision: 'float64', fullScale: 1 }, stages, programs, warnings: [] };
}

/** `isFirst` says that no design in fixed point comes before it. */
function roundedDesign(
  exact: DesignResult,
  chosen: ArithmeticOptions,
  options: FilterOptions,
  isFirst: boolean,
): SimulatedDesign {
  checkExportable(exact, chosen, options);
  const implementation = implement(exact, chosen, redesignClassical);
  checkStable(exact, implementation, options);
  const { precision, result, datapath, dataBits } = implementation;
  const stages = implementation.stages.map(roundedStage);
  const fullScale = options.fullScale || 1;
  const programs = dataBits
    ? inSignalUnits(
        datapath ? datapathPrograms(datapath) : cmsisPrograms(stages),
        dataBits,
        fullScale,
        isFirst ? 'input' : 'internal',
      )
    : float32Programs(stages, chosen.target === 'cmsis');
  const isNew = ({ code, message }: Warning): boolean =>
    (code !== 'unstable' || exact.report.stable) &&
    !exact.report.warnings.some((known) => known.message === message);
  return {
    format: { precision, dataBits, fullScale },
    stages,
    programs,
    report: result.report.arithmetic,
    warnings: result.report.warnings.filter(isNew),
  };
}

function simulatedDesign(design: DesignResult, options: FilterOptions, isFirst: boolean): SimulatedDesign {
  const chosen = checkArithmeticOptions(chosenArithmetic(design.spec, options));
  if (chosen.precision === 'float64') return exactDesign(exactOf(design), options);
  const advised = <Notice extends Advice>(notice: Notice): Notice =>
    adviceInArithmetic(withWholeFixes(notice, chosen, options), arithmeticOf(design.spec));
  try {
    const simulated = roundedDesign(exactOf(withVerifiedReport(design)), chosen, options, isFirst);
    return { ...simulated, warnings: simulated.warnings.map(advised) };
  } catch (error) {
    throw error instanceof TapwrightError ? new TapwrightError(advised(error.info)) : error;
  }
}

/** Each design is rounded and run as its own export is, so its samples have the data width at both ends. */
export function planSimulation(
  designs: DesignResult[],
  options: FilterOptions,
): { stagesByDesign: FilterStage[][]; simulation: Simulation; warnings: Warning[] } {
  const parts: SimulatedDesign[] = [];
  for (const design of designs)
    parts.push(simulatedDesign(design, options, !parts.some(({ format }) => format.dataBits)));
  const stagesByDesign = parts.map(({ stages }) => stages);
  const programs = parts.flatMap((part) => part.programs);
  const rounding = parts.filter(({ format }) => format.precision !== 'float64');
  const fixed = parts.find(({ format }) => format.dataBits)?.format;
  const safeInput = parts.reduce((level, { report }) => level * (report?.safeInput ?? 1), 1);
  const simulation: Simulation = {
    programs,
    output: parts[parts.length - 1].format,
    toFloat64: precisionFix('float64', options).options,
    start: (workspace, shape) => new BitTrueSeries(workspace, stagesByDesign.flat(), programs, shape),
    resultOf: (tally) => ({
      precision: rounding.at(-1)?.format.precision,
      ...(parts.length === 1 && { arithmetic: parts[0].report }),
      ...(fixed && { overflows: { input: tally.input, internal: tally.internal, output: tally.output } }),
      warnings: fixed?.dataBits ? levelWarnings(tally, fixed.dataBits, fixed.fullScale, safeInput) : [],
    }),
  };
  return { stagesByDesign, simulation, warnings: parts.flatMap(({ warnings }) => warnings) };
}
