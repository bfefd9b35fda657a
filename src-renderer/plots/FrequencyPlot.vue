<script setup lang="ts">
import { useWindowSize } from '@vueuse/core';
import { computed, shallowRef, watch } from 'vue';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import { useAnalysis } from '../analysis/client.ts';
import type { MaskBand } from '../analysis/mask.ts';
import { XyPlot, type AxisRange, type Trace } from '../chart/index.ts';
import { withValueAtPath } from '../design/paths.ts';
import { basisOfResult } from '../design/per-result.ts';
import { hasStageList } from '../design/stage-list.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { UiNotice } from '../kit/index.ts';
import { drawLpModel } from './lp-drawing.ts';
import { computedByValue } from '../computed-by-value.ts';
import { fitRange } from './fit.ts';
import { asOutline, drawMask, drawViolations, type MaskDrawing } from './mask-drawing.ts';
import MaskHandles from './MaskHandles.vue';
import { quantitiesFor, type QuantityName } from './quantities.ts';
import type { PlottedFilter } from './plotted-filters.ts';
import { usePlotSettings } from './settings.ts';
import TargetHandles from './TargetHandles.vue';

const { name, filters, grips, locked, compact } = defineProps<{
  name: QuantityName;
  /** The first is measured against the mask. */
  filters: PlottedFilter[];
  /** Marks the mask's edges as draggable, which they are in any case. */
  grips?: boolean;
  /** Nothing can be dragged. */
  locked?: boolean;
  /** The legend gives the stages' numbers, for a plot under one that names them. */
  compact?: boolean;
}>();
/** With more stages than this, the legend names only the selected one. */
const MAX_NAMED_STAGES = 4;

const cursor = defineModel<number | null>('cursor', { default: null });

const design = useDesignStore();
const stage = useStageStore();
const settings = usePlotSettings();
const { width } = useWindowSize();
const columns = computed(() => 300 * Math.max(2, Math.round((width.value - 500) / 300)));
const quantity = computed(() => quantitiesFor(settings.shownRate)[name]);

/** The position of the selected stage among the filters. */
const selectedStage = computed(() => {
  const position = filters.findIndex((filter) => filter.stage === stage.index);
  return position > 0 && hasStageList(filters[0].filterRef.result.spec) ? position : undefined;
});

const analysis = useAnalysis('frequencyPlot', () => {
  const filterRefs = filters.map(({ filterRef }) => filterRef);
  const { range, log } = settings;
  return filterRefs.length === 0
    ? null
    : {
        filterRefs,
        selectedStage: selectedStage.value,
        curve: quantity.value.curve,
        range,
        log,
        columns: columns.value,
      };
});
const plot = computed(() => (analysis.input?.curve === quantity.value.curve ? analysis.output : null));

const styles = computedByValue(() => {
  const stageCount = filters.filter((filter) => filter.stage !== undefined).length;
  return filters.map((filter, index): Pick<Trace, 'name' | 'color' | 'style'> => {
    const { color } = filter;
    if (filter.stage === undefined)
      return { name: filter.name, color, style: index === 0 && stageCount > 0 ? 'bold' : 'line' };
    const isNamed = stageCount <= MAX_NAMED_STAGES || index === selectedStage.value;
    return {
      name: isNamed ? (compact ? String(filter.stage + 1) : filter.name) : undefined,
      color,
      style: 'thin',
    };
  });
});

/** The result whose curve is drawn. It follows the first filter by the time that the analysis takes. */
const drawnResult = computed(() => analysis.input?.filterRefs[0].result);
defineExpose({ drawnResult });

/** The specifications that the drawn curves were designed to: the whole's, and the selected stage's. */
const wholeSpec = computed(() => drawnResult.value && basisOfResult(drawnResult.value));
const stageSpec = computed(() => {
  const position = analysis.input?.selectedStage;
  return analysis.input && position !== undefined
    ? basisOfResult(analysis.input.filterRefs[position].result)
    : undefined;
});

const drawing = computed((): MaskDrawing => {
  const { input } = analysis;
  if (!plot.value || !input) return { regions: [], traces: [] };
  const { curves, stageLimits } = plot.value;
  const { nyquist } = settings;
  const responses = styles.value.slice(0, curves.length).map((style, index): Trace => ({
    ...style,
    onTop: index === 0,
    x: curves[index].x.map((frequency) => frequency * nyquist),
    y: curves[index].y.map(quantity.value.show),
  }));
  const limitsOf = (mask: MaskBand[], spec: ResolvedSpec | undefined): MaskDrawing => {
    const parts = [drawMask(mask, quantity.value, nyquist), drawLpModel(spec, quantity.value, nyquist)];
    return {
      regions: parts.flatMap(({ regions }) => regions),
      traces: parts.flatMap(({ traces }) => traces),
    };
  };
  const violationsOf = (mask: MaskBand[], position: number): Trace[] => {
    const { report, sampleRate } = input.filterRefs[position].result;
    return drawViolations(curves[position], mask, report.bands, quantity.value, {
      nyquist,
      reportedNyquist: (sampleRate ?? 2) / 2,
    });
  };
  const { regions, traces } = limitsOf(plot.value.mask, wholeSpec.value);
  const violations = violationsOf(plot.value.mask, 0);
  if (stageLimits && input.selectedStage !== undefined) {
    traces.push(
      ...asOutline(limitsOf(stageLimits.mask, stageSpec.value), styles.value[input.selectedStage]?.color),
    );
    violations.push(...violationsOf(stageLimits.mask, input.selectedStage));
  }
  return { regions, traces: [...traces, ...responses, ...violations] };
});

/** The axis stays fixed during a drag, or a limit would move away from the pointer. */
const fitted = computed((previous?: AxisRange): AxisRange => {
  if (!plot.value || (design.dragging && previous)) return previous ?? [-100, 5];
  const stageMask = name === 'passband' ? [] : (plot.value.stageLimits?.mask ?? []);
  return fitRange(name, { ...plot.value, mask: [...plot.value.mask, ...stageMask] }, quantity.value);
});

const yZoom = shallowRef<AxisRange | null>(null);
watch([() => name, () => settings.shownRate, () => settings.kind], () => (yZoom.value = null));

/** Handles stand for the form's values, so the form must describe the filter that is drawn. */
const editable = computed(() => {
  const { value: data } = plot;
  if (locked || !data || (design.error && !design.dragging)) return [];
  const candidates = [
    { key: 'whole', limits: data, basis: wholeSpec.value, editor: design },
    { key: 'stage', limits: data.stageLimits, basis: stageSpec.value, editor: stage },
  ];
  return candidates.flatMap(({ key, limits, basis, editor }) =>
    limits && basis && editor.spec?.response === basis.response.name ? [{ key, limits, basis, editor }] : [],
  );
});
</script>

<template>
  <UiNotice v-if="analysis.error" tone="bad">{{ analysis.error.message }}</UiNotice>
  <XyPlot
    v-else
    v-model:x-zoom="settings.axisZoom"
    v-model:y-zoom="yZoom"
    v-model:cursor="cursor"
    :title="quantity.title"
    :x="settings.frequencyAxis"
    :y="{ label: quantity.label, unit: quantity.unit, range: fitted }"
    :traces="drawing.traces"
    :regions="drawing.regions"
    :busy="analysis.busy"
  >
    <template #tools><slot name="tools" /></template>
    <template #overlay="{ frame }">
      <template v-for="{ key, limits, basis, editor } in editable" :key="key">
        <MaskHandles
          :plot="limits"
          :basis="basis"
          :frame="frame"
          :quantity="quantity"
          :grips="grips"
          @change="(field, value) => editor.spec && editor.edit(withValueAtPath(editor.spec, field, value))"
        />
        <TargetHandles
          v-if="limits.mask.length > 0 && !hasStageList(editor.spec)"
          :basis="basis"
          :frame="frame"
          :quantity="quantity"
          :delay-offset="limits.delayOffset"
        />
      </template>
    </template>
  </XyPlot>
</template>
