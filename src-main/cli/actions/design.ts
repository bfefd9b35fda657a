import { statSync } from 'node:fs';
import { importFilterText } from '../../../src-shared/coefficients/import.ts';
import type { ArithmeticOptions } from '../../../src-shared/filter/arithmetic.ts';
import {
  arithmeticOf,
  arithmeticOptionsIn,
  chosenArithmetic,
  exactOf,
  specInArithmetic,
} from '../../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../../src-shared/filter/result.ts';
import { fewestAddersSpec, fixedPointSpec } from '../../../src-shared/redesign/fixed-point.ts';
import { largeDesignWarning } from '../../../src-shared/spec/repairs/large-designs.ts';
import { resolveSpec } from '../../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { design, resolveForDesign } from '../../design/design.ts';
import { isSourceFile, readSourceText } from '../../sources/source.ts';
import { checkOutput, writeOutputFile } from '../../files/output-file.ts';
import { JobRunner } from '../../jobs/runner.ts';
import type { DesignOptions } from '../definitions/design.ts';
import {
  clearProgress,
  printJson,
  printLine,
  printWarnings,
  showProgress,
  WITH_PROGRESS,
} from '../output/terminal.ts';
import { printLpFigures } from '../output/lp-report.ts';
import { printReport } from '../output/report.ts';
import { specFor } from './target.ts';

/** Optimizers that have a best filter so far run in a worker, so that Ctrl-C can stop them and keep it. */
async function designStoppably(spec: ResolvedSpec, timeLimit?: number): Promise<DesignResult> {
  if (!spec.designer.optimizes) {
    return design(spec.given, WITH_PROGRESS, timeLimit);
  }
  const runner = new JobRunner();
  const stop = new AbortController();
  process.once('SIGINT', () => stop.abort());
  try {
    return await runner.run(
      'design/run',
      { spec: spec.given, timeLimit },
      { onProgress: showProgress, signal: stop.signal },
    );
  } finally {
    await runner.close();
  }
}

/**
 * `--target` names a file, or with `cmsis` an arithmetic, even beside a folder of that name. Without any flag of
 * arithmetic, `arithmetic` is absent.
 */
function splitArithmetic(given: DesignOptions): { options: DesignOptions; arithmetic?: ArithmeticOptions } {
  const isCmsis = given.target === 'cmsis' && !statSync(given.target, { throwIfNoEntry: false })?.isFile();
  const { precision, bits, fractionalBits, dataBits, ...rest } = given;
  return {
    options: isCmsis ? { ...rest, target: undefined } : rest,
    arithmetic: arithmeticOptionsIn({ ...given, target: isCmsis ? 'cmsis' : undefined }),
  };
}

/** A stored design or coefficients, where no option asks for another filter. */
async function keptFilter(source: string, options: DesignOptions): Promise<DesignResult | undefined> {
  const { output, json, force, timeLimit, fixedPoint, fewestAdders, ...others } = options;
  if (Object.values(others).some((value) => value !== undefined)) return undefined;
  const stored = await importFilterText(await readSourceText(source));
  return (
    stored && (await import('../../../src-shared/verification/stored-report.ts')).withVerifiedReport(stored)
  );
}

/** The filter to keep or the specification to design, in the arithmetic that the flags choose. */
async function startingPoint(
  argument: string,
  options: DesignOptions,
  flags?: ArithmeticOptions,
): Promise<DesignResult | ResolvedSpec> {
  if (!flags) return resolveForDesign(await specFor(argument, options));
  // Standard input can be read only once. The line break marks it as text, and not a file's name.
  const source = argument === '-' ? `${await readSourceText(argument)}\n` : argument;
  const kept = await keptFilter(source, options);
  if (kept) {
    const { withArithmetic } = await import('../../../src-shared/verification/with-arithmetic.ts');
    return withArithmetic(kept, chosenArithmetic(kept.spec, flags));
  }
  const { given } = await resolveForDesign(await specFor(source, options));
  return resolveSpec(specInArithmetic(given, chosenArithmetic(given, flags)));
}

/** Where the design's arithmetic degraded it, its warning gets the repairs that a search finds. */
async function withRepairs(result: DesignResult): Promise<DesignResult> {
  const arithmetic = arithmeticOf(result.spec);
  if (!arithmetic) return result;
  const { withSearchedRepairs } = await import('../../design/rounding-repairs.ts');
  const warnings = await withSearchedRepairs(result.report.warnings, { result, arithmetic }, WITH_PROGRESS);
  return { ...result, report: { ...result.report, warnings } };
}

export async function runDesign(argument: string, given: DesignOptions): Promise<void> {
  const { options, arithmetic } = splitArithmetic(given);
  const { output, timeLimit, fixedPoint, fewestAdders, json, force, target, measurement } = options;
  const start = await startingPoint(argument, options, arithmetic);
  const outputOptions = {
    force,
    inputs: [isSourceFile(argument) ? argument : [], target ?? [], measurement ?? []].flat(),
  };
  if (output !== undefined) checkOutput(output, outputOptions);
  const advice = 'report' in start ? undefined : largeDesignWarning(start);
  if (advice) printWarnings([advice]);

  let result = 'report' in start ? start : await designStoppably(start, timeLimit);
  if (fixedPoint !== undefined || fewestAdders) {
    const bits = fixedPoint === true ? undefined : fixedPoint;
    const rounded = (fewestAdders ? fewestAddersSpec : fixedPointSpec)(result, bits);
    result = await designStoppably(resolveSpec(rounded), timeLimit);
  }
  // The search for repairs can take seconds, so the file is written first.
  if (output !== undefined) writeOutputFile(output, `${JSON.stringify(result, null, 1)}\n`, outputOptions);
  result = await withRepairs(result);
  clearProgress();
  printWarnings(result.report.warnings.filter(({ code }) => code !== advice?.code));
  if (json) return printJson(result);
  printReport(result);
  printLpFigures(exactOf(result).report);
  printLine(
    output === undefined
      ? '\nAdd -o FILE to save the coefficients, or --json to print them.'
      : `\nSaved as ${output}.`,
  );
}
