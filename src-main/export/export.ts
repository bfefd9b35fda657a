import { inputError, type OptionFix, type TapwrightError } from '../../src-shared/errors.ts';
import {
  EXPORT_FORMATS,
  exportObstacle,
  FORMAT_NAMES,
  type ExportedFilter,
  type ExportFormat,
  type ExportOptions,
  type ExportPrecision,
} from '../../src-shared/export/formats.ts';
import { MAX_RESPONSE_LENGTH } from '../../src-shared/analysis/time.ts';
import { isCascade, separateStagesOf, stagesOf, upsampled } from '../../src-shared/filter/stages.ts';
import { isArithmeticWarning } from '../../src-shared/verification/arithmetic-warnings.ts';
import {
  checkArithmeticOptions,
  implement,
  type Implementation,
} from '../../src-shared/verification/implementation.ts';
import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { arithmeticOf, chosenArithmetic, exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import { adviceInArithmetic, withArithmetic } from '../../src-shared/verification/with-arithmetic.ts';
import { rateAfter } from '../../src-shared/filter/rates.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { withVerifiedReport } from '../../src-shared/verification/stored-report.ts';
import { excerpt, formatList } from '../../src-shared/format.ts';
import { MAX_NAME_LENGTH } from '../../src-shared/projects/records.ts';
import { redesignClassical } from '../design/iir/redesign.ts';
import { writeFfmpeg, writeSox } from './audio-tools.ts';
import { writeC } from './c/portable.ts';
import { writeCmsis } from './c/cmsis/write.ts';
import { withDesignArithmetic } from './design-arithmetic.ts';
import { writeCsv, writeJson } from './data.ts';
import { writeCoe, writeVerilog, writeVhdl } from './hardware.ts';
import { writeImpulse } from './impulse.ts';
import { writeApo, writeCamillaDsp, writeMiniDsp } from './players.ts';
import { writeReport } from './report/page.ts';
import { fullOutputImplementation } from './rtl/full-output.ts';
import { checkHardwareFit, checkHardwareOptions, withoutHardware } from './rtl/options.ts';
import { writeVerilogRtl, writeVhdlRtl } from './rtl/write.ts';
import { writeMatlab, writePython } from './scripts.ts';
import type { ExportStage, Writer } from './model.ts';
import { selectStage } from './select-stage.ts';
import { toIdentifier } from './text.ts';

const WRITERS: Record<ExportFormat, Writer> = {
  c: writeC,
  cmsis: writeCmsis,
  python: writePython,
  matlab: writeMatlab,
  coe: writeCoe,
  verilog: writeVerilog,
  vhdl: writeVhdl,
  'verilog-rtl': writeVerilogRtl,
  'vhdl-rtl': writeVhdlRtl,
  csv: writeCsv,
  json: writeJson,
  wav: writeImpulse,
  sox: writeSox,
  ffmpeg: writeFfmpeg,
  apo: writeApo,
  minidsp: writeMiniDsp,
  camilladsp: writeCamillaDsp,
  report: writeReport,
};

function badOption(field: keyof ExportOptions, message: string): TapwrightError {
  return inputError('bad-option', message, { field });
}

/** Checks all that does not depend on the filter, and returns the precision to use. */
export function checkExportOptions(options: ExportOptions): ExportPrecision {
  const { format, sampleRate, length } = options;
  if (!FORMAT_NAMES.includes(format))
    throw badOption(
      'format',
      `There is no format "${excerpt(String(format))}". Use ${formatList(FORMAT_NAMES, 'or')}.`,
    );
  checkHardwareOptions(options);
  const { precisions } = EXPORT_FORMATS[format];
  const checkPrecision = (precision: ExportPrecision): ExportPrecision => {
    if (precisions.includes(precision)) return precision;
    throw badOption(
      'precision',
      `The ${format} format has no precision "${excerpt(String(precision))}". Use ${formatList([...precisions], 'or')}.`,
    );
  };
  if (options.precision) checkPrecision(options.precision);
  const precision = checkPrecision(checkArithmeticOptions(options, precisions[0]).precision);
  if (sampleRate !== undefined && !(sampleRate > 0 && Number.isFinite(sampleRate)))
    throw badOption('sampleRate', 'The sample rate must be a positive number of hertz.');
  if (length !== undefined && format !== 'wav')
    throw badOption('length', 'Only the wav format takes a length.');
  if (length !== undefined && !(Number.isInteger(length) && length >= 1 && length <= MAX_RESPONSE_LENGTH))
    throw badOption('length', `The length must be a whole number from 1 to ${MAX_RESPONSE_LENGTH} samples.`);
  return precision;
}

function checkFit(result: DesignResult, options: ExportOptions): void {
  const { format, sampleRate, stage, length } = options;
  const obstacle = exportObstacle(format, result, stage);
  if (obstacle) {
    // Another format does not take this one's own options.
    const own = { ...(length !== undefined && { length: false }), ...withoutHardware(options) };
    const fixes = obstacle.fixes.map((fix) =>
      fix.options.format ? { ...fix, options: { ...fix.options, ...own } } : fix,
    );
    throw inputError('bad-option', obstacle.message, { field: 'format', fixes });
  }
  if (sampleRate !== undefined && result.sampleRate !== null && sampleRate !== result.sampleRate)
    throw badOption(
      'sampleRate',
      `The filter was designed for ${result.sampleRate} Hz, not ${sampleRate} Hz. Design it again with that SampleRate.`,
    );
}

/** A table of integers holds a CIC stage as its taps, so those are rounded. */
function withoutCic(design: DesignResult): DesignResult {
  return design.stages ? { ...design, stages: design.stages.map(({ cic, ...stage }) => stage) } : design;
}

function implementFor(
  exact: DesignResult,
  options: ExportOptions,
  precision: ExportPrecision,
): Implementation {
  const { format, bits, fractionalBits, dataBits } = options;
  // In an impulse response the samples are rounded, not the sections or stages.
  if (format === 'wav' && (exact.sos || exact.a || isCascade(exact))) return implement(exact, {});
  const { precisions, runsFilter, rtl, integerTaps } = EXPORT_FORMATS[format];
  const target =
    format === 'cmsis' ? format : format === 'report' ? (options as ArithmeticOptions).target : undefined;
  const design = integerTaps ? withoutCic(exact) : exact;
  const implementation = implement(
    design,
    { precision, bits, fractionalBits, dataBits, target },
    redesignClassical,
  );
  const { result } = implementation;
  if (!result.report.warnings.some(isArithmeticWarning)) return implementation;
  // A fix names only precisions that the format has. Its target comes with the format.
  const offered = ({ options: { target: other, ...fixed }, label }: OptionFix): OptionFix[] =>
    format === 'cmsis' && other === false
      ? [{ label, options: { ...fixed, format: 'c' } }]
      : !fixed.precision || precisions.includes(fixed.precision as ExportPrecision)
        ? [{ label, options: fixed }]
        : [];
  const warnings = result.report.warnings.flatMap((warning) => {
    if (!isArithmeticWarning(warning)) return warning;
    return runsFilter || rtl ? { ...warning, fixes: warning.fixes?.flatMap(offered) } : [];
  });
  return { ...implementation, result: { ...result, report: { ...result.report, warnings } } };
}

function exportStages({ stages }: Implementation, identifier: string): ExportStage[] {
  return stages.map((stage, index, { length }) => ({
    ...stage,
    filter: upsampled(stage.filter, stage.period)[0],
    period: 1,
    identifier: length > 1 ? `${identifier}_stage${index + 1}` : identifier,
  }));
}

function arithmeticSummary(
  stages: ExportStage[],
): Pick<ExportedFilter, 'bits' | 'fractionalBits' | 'stages'> {
  const [{ arithmetic: first }] = stages;
  const fixed = first.kind === 'fixed' ? first : undefined;
  if (stages.length === 1)
    return { ...(fixed && { bits: fixed.bits, fractionalBits: fixed.fractionalBits }) };
  return {
    ...(fixed && { bits: fixed.bits }),
    stages: stages.map(({ name, arithmetic }) => ({ name, arithmetic })),
  };
}

/** Writes a design in one of the formats, rounded to its precision and measured again. */
export function exportResult(stored: DesignResult, asked: ExportOptions): ExportedFilter {
  const verified = stored.spec.arithmetic || stored.exact ? withVerifiedReport(stored) : stored;
  const design = exactOf(verified);
  const { options: given, warnings: choiceWarnings } = withDesignArithmetic(verified, asked);
  // A fix turns an option off with `false`.
  const options = { ...given, ...((given.length as unknown) === false && { length: undefined }) };
  const { format } = options;
  const precision = checkExportOptions(options);
  const exact = options.stage === undefined ? withVerifiedReport(design) : selectStage(design, options.stage);
  checkFit(design, options);
  if (EXPORT_FORMATS[format].rtl) checkHardwareFit(separateStagesOf(exact), options);
  const rounded = implementFor(exact, options, precision);
  const implementation = options.fullOutput ? fullOutputImplementation(rounded) : rounded;
  const { result, datapath, dataBits } = implementation;
  const name = (options.name?.trim() || design.spec.response).slice(0, MAX_NAME_LENGTH);
  const identifier = toIdentifier(name);
  const stages = exportStages(implementation, identifier);
  const warnings = [...choiceWarnings, ...result.report.warnings].map((warning) =>
    adviceInArithmetic(warning, arithmeticOf(verified.spec)),
  );
  const earlier = stagesOf({ stages: design.stages?.slice(0, (options.stage ?? 1) - 1) ?? [] });
  const sampleRate = exact.sampleRate ?? (options.sampleRate ? rateAfter(earlier, options.sampleRate) : null);
  // A design that has an arithmetic is read back with the one that it was exported in.
  const keepsExact = format === 'json' && verified.exact && options.stage === undefined;
  const written = WRITERS[format]({
    result: keepsExact ? withArithmetic(exact, chosenArithmetic(verified.spec, asked)) : result,
    exact,
    stages,
    datapath,
    dataBits,
    target: implementation.target,
    name,
    identifier,
    precision,
    sampleRate,
    options,
    warnings,
  });
  const fileName = `${identifier}.${EXPORT_FORMATS[format].extension}`;
  return {
    format,
    fileName,
    ...(typeof written === 'string' || written instanceof Uint8Array ? { content: written } : written),
    precision,
    ...arithmeticSummary(stages),
    ...(dataBits && { dataBits }),
    report: result.report,
    warnings,
  };
}
