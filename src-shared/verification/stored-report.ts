import type { Warning } from '../errors.ts';
import { arithmeticOf, exactOf, specInArithmetic } from '../filter/design-arithmetic.ts';
import { orderOf, storedCoefficients } from '../filter/filter.ts';
import { reportOf } from './quantize.ts';
import type { DesignResult, Report } from '../filter/result.ts';
import { outputRateField } from '../filter/rates.ts';
import { implementationOf, isCascade, stagesOf, systemOf } from '../filter/stages.ts';
import { detailsOf } from '../filter/details.ts';
import { withArithmetic } from './with-arithmetic.ts';

/** A callback's target is stored as samples, on which the error is a little smaller. */
const ERROR_TOLERANCE = 0.05;

const OUTDATED: Warning = {
  code: 'report-outdated',
  message:
    'The stored report does not match these coefficients and this specification, so they were measured again.',
};

const EDITED: Warning = {
  code: 'report-outdated',
  message:
    'The stored coefficients are not those that the stored exact filter gives in this arithmetic. They were kept and measured again, and the exact filter was left out.',
};

function isStaleReport(stored: Report, measured: Report): boolean {
  if ((stored.stable && !measured.stable) || (stored.meetsSpec && measured.meetsSpec === false)) return true;
  const [cost, measuredCost = cost] = [stored.multiplicationsPerInput, measured.multiplicationsPerInput];
  if (cost !== undefined && Math.abs(Number(measuredCost) - cost) > 1e-9 * cost) return true;
  if (stored.error === null || measured.error === null) return false;
  return measured.error > (1 + ERROR_TOLERANCE) * stored.error + 1e-9;
}

function haveSameCoefficients(...designs: [DesignResult, DesignResult]): boolean {
  const [first, second] = designs.map((design) =>
    implementationOf(design).flatMap(({ filter }) => storedCoefficients(filter)),
  );
  return first.length === second.length && first.every((value, index) => value === second[index]);
}

/** Call this before showing or storing a verdict: a design file may have been edited since it was measured. */
export function withVerifiedReport(design: DesignResult): DesignResult {
  const arithmetic = arithmeticOf(design.spec);
  const verified = withArithmetic(withVerifiedExactReport(exactOf(design)), arithmetic);
  if (!design.exact || !arithmetic || haveSameCoefficients(design, verified)) return verified;
  const { exact, ...rounded } = design;
  const spec = specInArithmetic(design.spec);
  const report = { ...reportOf(spec, systemOf(design), stagesOf(design)), warnings: [] };
  const kept = withVerifiedExactReport({ ...rounded, spec, report });
  return withArithmetic({ ...kept, report: { ...kept.report, warnings: [EDITED] } }, arithmetic);
}

function withVerifiedExactReport(design: DesignResult): DesignResult {
  const filter = systemOf(design);
  // A cascade whose whole filter was edited no longer consists of its stages, so their verdicts do not apply.
  const { stages, ...whole } = design;
  const hasStaleStages = stages?.some(({ source }) => source !== undefined) && !isCascade(design);
  const current = hasStaleStages ? whole : design;
  const measured = reportOf(design.spec, filter, stagesOf(current));
  if (!hasStaleStages && !isStaleReport(design.report, measured)) return design;
  // The fraction length still applies, but the design's proofs were for other coefficients.
  const { fractionalBits } = detailsOf(design.report);
  const kept = fractionalBits === undefined ? {} : { details: { fractionalBits } };
  return {
    ...current,
    ...outputRateField(stagesOf(current), design.sampleRate),
    order: orderOf(filter),
    report: { ...measured, ...kept, warnings: [OUTDATED] },
  };
}
