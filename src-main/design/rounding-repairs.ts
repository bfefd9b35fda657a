/**
 * The ways to a filter that meets its limits in an arithmetic where its plain rounding does not: better coefficients,
 * a higher order, or more bits. Each is designed, rounded and measured against the original limits before it is offered.
 */
import { TapwrightError, type Advice, type OptionFix, type Warning } from '../../src-shared/errors.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../../src-shared/export/formats.ts';
import { PRECISIONS, type ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { exactOf, precisionFix } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { FixedPrecision, Precision } from '../../src-shared/filter/rounding.ts';
import { separateStagesOf } from '../../src-shared/filter/stages.ts';
import { throwIfStopped, UNWATCHED, type TaskContext } from '../../src-shared/protocol/task.ts';
import {
  withBetterCoefficients,
  withMoreMargin,
  type RoundedDesign,
} from '../../src-shared/redesign/for-rounding.ts';
import { printCall } from '../../src-shared/spec/call/print.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import type { Repair, Spec } from '../../src-shared/specification.ts';
import {
  checkArithmeticOptions,
  dataBitsFor,
  roundingFor,
} from '../../src-shared/verification/arithmetic-options.ts';
import { describeCost } from '../../src-shared/verification/cost.ts';
import { quantizeStages, toleratesRounding } from '../../src-shared/verification/quantize.ts';
import { DESIGN_MARGINS, wordLengthsAbove } from '../../src-shared/verification/rounding-advice.ts';
import { design } from './design.ts';

/** A kind of repair that takes longer than this is not offered. */
const SECONDS_PER_KIND = 10;
/** A linear program uses all the time that it gets. */
const LP_SECONDS = 2;
/** With these warnings, a design is not what was asked for. */
const SHORTFALLS = ['response-changed', 'too-few-bits', 'stopped'];

export interface RepairRequest {
  result: DesignResult;
  arithmetic: ArithmeticOptions;
  /** For an export: the fixes then name only precisions that the format has. */
  format?: ExportFormat;
}

export type RoundingRepairs = Required<Pick<Advice, 'repairs' | 'fixes'>>;

class RepairSearch {
  private readonly request: RepairRequest;
  private readonly rounded: RoundedDesign;
  private readonly task: TaskContext;
  private deadline = Infinity;

  constructor(request: RepairRequest, rounded: RoundedDesign, task: TaskContext) {
    this.request = request;
    this.rounded = rounded;
    this.task = task;
  }

  async repairs(): Promise<Repair[]> {
    const searched = await this.betterCoefficients();
    const withMargin = await this.withMargin(searched !== undefined);
    return [searched ?? [], withMargin ?? []].flat();
  }

  /** The fewest bits that are enough or, where words of any length are not possible, the cheapest other precision. */
  fixes(): OptionFix[] {
    const { arithmetic, format } = this.request;
    const { exact, precision } = this.rounded;
    const code = arithmetic.target ?? format;
    const allowed = code ? EXPORT_FORMATS[code].precisions : PRECISIONS;
    const others = (['q31', 'float32', 'float64'] as const)
      .filter((name) => allowed.includes(name))
      .map((name) => {
        const { label, options } = precisionFix(name, { ...arithmetic, target: undefined });
        // A precision replaces a design's whole arithmetic, so the fix repeats the target.
        return { label, options: { ...options, ...(arithmetic.target && { target: arithmetic.target }) } };
      });
    const candidates: OptionFix[] = [
      ...(precision.kind === 'fixed' && allowed.includes('fixed') ? this.longerWords(precision) : []),
      ...(precision.kind === 'fixed' ? others : others.toReversed()),
    ];
    const fix = candidates.find(({ options }) => {
      throwIfStopped(this.task);
      const rounding = roundingOf(exact, { ...this.request, arithmetic: { ...arithmetic, ...options } });
      return !rounding || toleratesRounding(exact, separateStagesOf(exact), rounding);
    });
    return fix ? [fix] : [];
  }

  private longerWords({ bits, fractionalBits }: FixedPrecision): OptionFix[] {
    const { precision = 'fixed', dataBits } = this.request.arithmetic;
    const sampleBits = dataBitsFor(bits, dataBits);
    return wordLengthsAbove(fractionalBits === undefined ? bits : bits - 1).map((longer) => ({
      label:
        longer === bits
          ? 'Use the largest fraction length that fits'
          : `Use ${longer}-bit coefficients (${longer - bits} more bit${longer - bits === 1 ? '' : 's'})`,
      options: {
        ...(precision !== 'fixed' && { precision: 'fixed' }),
        bits: longer,
        ...(fractionalBits !== undefined && { fractionalBits: false }),
        // The samples keep their width, and so the exported functions keep their types.
        ...(dataBitsFor(longer, dataBits) !== sampleBits && { dataBits: sampleBits }),
      },
    }));
  }

  private async betterCoefficients(): Promise<Repair | undefined> {
    this.begin('Searching for better coefficients');
    for (const spec of withBetterCoefficients(this.rounded)) {
      const trial = await this.designed(spec);
      if (trial && this.works(trial)) return this.repairOf('Optimize the coefficients', spec, trial);
    }
    return undefined;
  }

  /** The smallest margin that is enough. Beside better coefficients, it is offered only as a higher order. */
  private async withMargin(hasBetterCoefficients: boolean): Promise<Repair | undefined> {
    this.begin('Trying higher orders');
    const { rounded } = this;
    /** The first margin that gives each order. */
    const margins = new Map([[rounded.exact.order, 0]]);
    for (const margin of DESIGN_MARGINS) {
      const spec = withMoreMargin(rounded, margin, false);
      const trial = spec && (await this.designed(spec));
      if (!trial) break;
      const isHigher = trial.order > rounded.exact.order;
      if (!margins.has(trial.order)) margins.set(trial.order, margin);
      if (!this.works(trial)) continue;
      if (isHigher) return this.repairOf('Raise the order', spec, trial);
      return hasBetterCoefficients
        ? undefined
        : this.repairOf(`Design with a margin of ${margin} dB`, spec, trial);
    }
    if (hasBetterCoefficients || withBetterCoefficients(rounded).length === 0) return undefined;
    return this.withMarginAndSearch([...margins.values()].slice(1));
  }

  /** A search that fails takes long, so the smallest of the margins that is enough is found by bisection. */
  private async withMarginAndSearch(margins: number[]): Promise<Repair | undefined> {
    this.begin('Searching for coefficients at higher orders');
    let repair: Repair | undefined;
    for (let [low, high] = [0, margins.length]; low < high;) {
      const middle = (low + high - 1) >> 1;
      const spec = withMoreMargin(this.rounded, margins[middle], true);
      const trial = spec && (await this.designed(spec));
      if (trial && this.works(trial))
        [repair, high] = [
          this.repairOf('Raise the order and optimize the coefficients', spec, trial),
          middle,
        ];
      else low = middle + 1;
    }
    return repair;
  }

  private begin(message: string): void {
    this.task.progress({ message });
    this.deadline = performance.now() + 1000 * SECONDS_PER_KIND;
  }

  /** `undefined` for a specification that is refused, or that takes too long. */
  private async designed(spec: Spec): Promise<DesignResult | undefined> {
    const isLate = (): boolean => performance.now() > this.deadline;
    const task = { progress: () => undefined, stopRequested: () => this.task.stopRequested() || isLate() };
    const timeLimit = findResponse(spec.response)?.editor === 'lp' ? LP_SECONDS : undefined;
    try {
      return isLate() ? undefined : await design(spec, task, timeLimit);
    } catch (error) {
      if (error instanceof TapwrightError) return undefined;
      throw error;
    } finally {
      throwIfStopped(this.task);
    }
  }

  /** A design with its own fraction length can choose another word, so both that and the present one must do. */
  private works(trial: DesignResult): boolean {
    const { exact, precision } = this.rounded;
    const { warnings, transitionPeak, meetsSpec } = trial.report;
    if (meetsSpec === false || warnings.some(({ code }) => SHORTFALLS.includes(code))) return false;
    if (transitionPeak && !exact.report.transitionPeak) return false;
    const stages = separateStagesOf(trial);
    return [precision, roundingOf(trial, this.request)].every(
      (rounding) => rounding && toleratesRounding(exact, stages, rounding),
    );
  }

  private repairOf(action: string, given: Spec, trial: DesignResult): Repair {
    const [before, after] = [this.rounded.exact, trial].map(({ order, report }) => ({ order, ...report }));
    const { arithmetic } = this.request.result.spec;
    const spec = arithmetic ? { ...given, arithmetic } : given;
    return { description: `${action} (${describeCost(before, after)})`, spec, call: printCall(spec) };
  }
}

function roundingOf(exact: DesignResult, { arithmetic, format }: RepairRequest): Precision | undefined {
  const rounding = roundingFor(exact, checkArithmeticOptions(arithmetic));
  const roundsCicTaps = format && (format === 'cmsis' || EXPORT_FORMATS[format].integerTaps);
  return rounding?.kind === 'fixed' && roundsCicTaps ? { ...rounding, keepsCic: false } : rounding;
}

/** Both lists are empty if the rounded filter is fine, or if the exact one is not. It can take several seconds. */
export async function findRoundingRepairs(
  request: RepairRequest,
  task = UNWATCHED,
): Promise<RoundingRepairs> {
  const exact = exactOf(request.result);
  const precision = roundingOf(exact, request);
  const { stable, meetsSpec } = exact.report;
  if (
    !precision ||
    !stable ||
    meetsSpec === false ||
    toleratesRounding(exact, separateStagesOf(exact), precision)
  )
    return { repairs: [], fixes: [] };
  const { result, stages } = quantizeStages(exact, precision);
  const search = new RepairSearch(request, { exact, precision, stages, report: result.report }, task);
  return { repairs: await search.repairs(), fixes: search.fixes() };
}

/** The warnings, with the searched repairs on the one that offers a search. */
export async function withSearchedRepairs(
  warnings: Warning[],
  request: RepairRequest,
  task: TaskContext,
): Promise<Warning[]> {
  const degraded = warnings.find(({ canSearch }) => canSearch);
  if (!degraded) return warnings;
  const { repairs, fixes } = await findRoundingRepairs(request, task);
  const { canSearch, ...searched } = {
    ...degraded,
    ...(repairs.length > 0 && { repairs }),
    ...(fixes.length > 0 && { fixes }),
  };
  return warnings.map((warning) => (warning === degraded ? searched : warning));
}
