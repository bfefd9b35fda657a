import type { DesignResult } from '../../../src-shared/filter/result.ts';
import { fixedPointSpec } from '../../../src-shared/redesign/fixed-point.ts';
import { largeDesignWarning } from '../../../src-shared/spec/repairs/large-designs.ts';
import { resolveSpec } from '../../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { design, resolveForDesign } from '../../design/design.ts';
import { isSourceFile } from '../../sources/source.ts';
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

export async function runDesign(argument: string, options: DesignOptions): Promise<void> {
  const { output, timeLimit, fixedPoint, fewestAdders, json, force, target, measurement } = options;
  const spec = await resolveForDesign(await specFor(argument, options));
  const outputOptions = {
    force,
    inputs: [isSourceFile(argument) ? argument : [], target ?? [], measurement ?? []].flat(),
  };
  if (output !== undefined) checkOutput(output, outputOptions);
  const advice = largeDesignWarning(spec);
  if (advice) printWarnings([advice]);

  let result = await designStoppably(spec, timeLimit);
  if (fixedPoint !== undefined || fewestAdders) {
    const rounded = fixedPointSpec(result, fixedPoint === true ? undefined : fixedPoint);
    result = await designStoppably(
      resolveSpec({ ...rounded, ...(fewestAdders && { fewestAdders }) }),
      timeLimit,
    );
  }
  clearProgress();
  printWarnings(result.report.warnings.filter(({ code }) => code !== advice?.code));
  if (output !== undefined) writeOutputFile(output, `${JSON.stringify(result, null, 1)}\n`, outputOptions);
  if (json) return printJson(result);
  printReport(result);
  printLpFigures(result.report);
  printLine(
    output === undefined
      ? '\nAdd -o FILE to save the coefficients, or --json to print them.'
      : `\nSaved as ${output}.`,
  );
}
