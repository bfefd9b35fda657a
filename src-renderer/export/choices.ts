import { useLocalStorage } from '@vueuse/core';
import { computed, reactive, ref, shallowRef, type ComputedRef, type WritableComputedRef } from 'vue';
import type { OptionFix } from '../../src-shared/errors.ts';
import {
  EXPORT_FORMATS,
  FORMAT_NAMES,
  formatObstacle,
  type ExportFormat,
  type ExportOptions,
  type ExportPrecision,
} from '../../src-shared/export/formats.ts';
import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { arithmeticOf, arithmeticOptionsIn } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { Choice } from '../kit/index.ts';

type Typed = Omit<ExportOptions, 'format' | 'precision'> & { name: string };

export interface ExportChoices {
  format: WritableComputedRef<ExportFormat>;
  precision: WritableComputedRef<ExportPrecision>;
  typed: Typed;
  asksRate: ComputedRef<boolean>;
  /** Whether the format holds the code that runs the filter, so that the width of its samples matters. */
  hasDatapath: ComputedRef<boolean>;
  /** Only what applies to the format and the precision. */
  options: ComputedRef<ExportOptions>;
  /** The chosen arithmetic, where it is not the design's. */
  otherArithmetic: ComputedRef<ArithmeticOptions | undefined>;
  apply(fix: OptionFix): void;
}

const RATE_FORMATS: ExportFormat[] = ['wav', 'sox', 'ffmpeg'];

export function stageChoices({ stages = [] }: DesignResult): Choice<number | undefined>[] {
  const each = stages.map(({ name }, index) => ({ value: index + 1, label: `Stage ${index + 1}: ${name}` }));
  return [{ value: undefined, label: 'The whole filter' }, ...each];
}

/**
 * The dialog's settings, which start from the design's arithmetic. The format is remembered, apart for equalizers,
 * and so is each format's precision for designs that have no arithmetic.
 */
export function useExportChoices(result: DesignResult, name: string): ExportChoices {
  const own = arithmeticOf(result.spec);
  const lastFormat = result.equalizer
    ? useLocalStorage<ExportFormat>('export.equalizerFormat', 'apo')
    : useLocalStorage<ExportFormat>('export.format', 'c');
  const picked = own
    ? ref<Partial<Record<ExportFormat, ExportPrecision>>>({})
    : useLocalStorage<Partial<Record<ExportFormat, ExportPrecision>>>('export.precisions', {});
  const { bits, fractionalBits, dataBits } = own ?? {};
  const architecture = result.spec.fewestAdders ? 'multiplierless' : 'parallel';
  const typed = reactive<Typed>({ name, bits, fractionalBits, dataBits, architecture });

  const holdsDesign = (candidate: ExportFormat): boolean =>
    !formatObstacle(candidate, result) &&
    (!own?.precision || EXPORT_FORMATS[candidate].precisions.includes(own.precision));
  const candidates = [own?.target ?? [], lastFormat.value, ...FORMAT_NAMES].flat();
  const shown = shallowRef(candidates.find((one) => FORMAT_NAMES.includes(one) && holdsDesign(one)) ?? 'c');
  const format = computed({
    get: () => shown.value,
    set: (chosen: ExportFormat) => (shown.value = lastFormat.value = chosen),
  });
  const entry = computed(() => EXPORT_FORMATS[format.value]);
  const precision = computed({
    get() {
      const { precisions } = entry.value;
      return (
        precisions.find((one) => one === (picked.value[format.value] ?? own?.precision)) ?? precisions[0]
      );
    },
    set: (chosen: ExportPrecision) => (picked.value[format.value] = chosen),
  });
  const asksRate = computed(() => result.sampleRate === null && RATE_FORMATS.includes(format.value));
  const hasDatapath = computed(() => Boolean(entry.value.runsFilter || entry.value.rtl));

  const arithmetic = computed(() => ({
    precision: precision.value,
    ...(precision.value === 'fixed' && {
      bits: typed.bits,
      fractionalBits: typed.fractionalBits,
      dataBits: hasDatapath.value ? typed.dataBits : dataBits,
    }),
  }));
  const isOwn = computed(() =>
    (['precision', 'bits', 'fractionalBits', 'dataBits'] as const).every(
      (option) => arithmetic.value[option] === (own ?? { precision: 'float64' })[option],
    ),
  );
  // Left to the export, the design's arithmetic comes with a warning where the format cannot hold it.
  const isUntouched = computed(
    () =>
      !picked.value[format.value] &&
      (['bits', 'fractionalBits', 'dataBits'] as const).every((option) => typed[option] === own?.[option]),
  );
  const options = computed(() => ({
    format: format.value,
    name: typed.name,
    stage: typed.stage,
    ...(!(own && (isOwn.value || isUntouched.value)) && arithmetic.value),
    ...(asksRate.value && { sampleRate: typed.sampleRate }),
    ...(format.value === 'wav' && { length: typed.length }),
    ...(entry.value.rtl && {
      architecture: typed.architecture,
      fullOutput: typed.fullOutput,
      testbench: typed.testbench,
    }),
  }));
  const otherArithmetic = computed(() => {
    const target = format.value === 'cmsis' ? format.value : undefined;
    const isSame = isOwn.value && (!hasDatapath.value || format.value === 'report' || target === own?.target);
    return isSame ? undefined : arithmeticOptionsIn({ ...arithmetic.value, target });
  });

  function apply(fix: OptionFix): void {
    const entries = Object.entries(fix.options).map(([option, value]) => [
      option,
      value === false ? undefined : value,
    ]);
    const {
      format: otherFormat,
      precision: other,
      ...rest
    } = Object.fromEntries(entries) as Partial<ExportOptions>;
    const kept = precision.value;
    if (otherFormat) format.value = otherFormat;
    precision.value = other ?? kept;
    Object.assign(typed, rest);
  }

  return { format, precision, typed, asksRate, hasDatapath, options, otherArithmetic, apply };
}
