<script setup lang="ts">
import { Hourglass } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { angle, magnitude, scale, type Complex } from '../../src-shared/numeric/complex.ts';
import { withMultiplicities } from '../../src-shared/numeric/roots.ts';
import { useAnalysis } from '../analysis/client.ts';
import {
  DragHandle,
  rangeOf,
  XyPlot,
  type Color,
  type Frame,
  type AxisRange,
  type Trace,
} from '../chart/index.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { formatCount, UiButton, UiCheck, UiEmpty, UiNotice, UiSegmented } from '../kit/index.ts';
import FrequencyPlot from '../plots/FrequencyPlot.vue';
import { plottedFilters } from '../plots/plotted-filters.ts';
import { usePlotSettings } from '../plots/settings.ts';
import { isReal, nearest, type RootKind } from './editing.ts';
import { useRootEditor } from './editor.ts';
import RootList from './RootList.vue';

/** The search costs the square of the order: about a second here. */
const MAX_AUTOMATIC_ORDER = 3000;
/** Pixels within which a root snaps to the real axis, or a zero to the unit circle. */
const SNAP = 4;
const MAX_SHOWN_RADIUS = 2.5;
const KINDS: RootKind[] = ['poles', 'zeros'];
const TOOLS = [
  { value: 'move', label: 'Move' },
  { value: 'zeros', label: 'Add zero' },
  { value: 'poles', label: 'Add pole' },
] as const;
const CIRCLE = Array.from({ length: 721 }, (_, step) => (Math.PI * step) / 360);

const design = useDesignStore();
const stage = useStageStore();
const settings = usePlotSettings();
const tool = ref<(typeof TOOLS)[number]['value']>('move');

const allowed = shallowRef<DesignResult | null>(null);
const needsConfirmation = computed(
  () => (design.result?.order ?? 0) > MAX_AUTOMATIC_ORDER && allowed.value !== design.result,
);
/** The first filter's roots are listed and edited. A cascade's roots are those of its stages, each in its color. */
const filters = computed(() => {
  const { exact, result, overlays } = design;
  // An edit moves the exact roots, so that one rounding is not built into the next.
  const shown =
    exact && result?.exact
      ? plottedFilters(exact, [{ name: 'Rounded', result }, ...overlays])
      : settings.shown;
  const edited = shown.find(({ filterRef }) => filterRef.result === stage.result) ?? shown.at(0);
  const others = shown
    .slice(1)
    .filter((filter) => filter !== edited && (stage.inCascade || filter.stage === undefined))
    .filter(({ filterRef }) => filterRef.result.order <= MAX_AUTOMATIC_ORDER);
  return edited ? [edited, ...others] : [];
});
const hint = computed(() => {
  if (tool.value !== 'move') return 'Click where it should be.';
  return stage.inCascade ? `Drag a root of stage ${stage.index + 1}.` : 'Drag a root; its conjugate follows.';
});
const found = useAnalysis('roots', () =>
  needsConfirmation.value || !design.result ? null : filters.value.map(({ filterRef }) => filterRef),
);
const { roots, readOnlyReason, selected, keepPeak, working, grab, moveTo, release, add, remove } =
  useRootEditor(found);

const distinct = computed(() =>
  KINDS.flatMap((kind) => withMultiplicities(roots.value?.[kind] ?? []).map((root) => ({ ...root, kind }))),
);
const places = computed(() =>
  distinct.value
    .filter((root) => settings.twoSided || root.im > 0 || isReal(root))
    .sort((first, second) => first.kind.localeCompare(second.kind) || angle(first) - angle(second)),
);
const chosen = computed(() => {
  const place = selected.value;
  return place
    ? nearest(
        places.value.filter(({ kind }) => kind === place.kind),
        place,
      )
    : undefined;
});

function markers(
  kind: RootKind,
  points: (Complex & { multiplicity?: number })[],
  color: Color,
  name?: string,
): Trace {
  const labels = points.map(({ multiplicity = 1 }) => (multiplicity > 1 ? String(multiplicity) : ''));
  const style = kind === 'poles' ? 'crosses' : points.length > 500 ? 'pixels' : 'circles';
  return {
    name,
    color,
    style,
    x: points.map(({ re }) => re),
    y: points.map(({ im }) => im),
    labels: labels.some(Boolean) ? labels : undefined,
  };
}

const traces = computed((): Trace[] => [
  { x: CIRCLE.map(Math.cos), y: CIRCLE.map(Math.sin), color: 'mask' },
  ...filters.value
    .slice(1)
    .flatMap(({ color, name, stage: number }, index) =>
      KINDS.map((kind) =>
        markers(
          kind,
          withMultiplicities(found.output?.[index + 1]?.[kind] ?? []),
          color,
          kind === 'zeros' && number === undefined ? name : undefined,
        ),
      ),
    ),
  ...KINDS.map((kind) =>
    markers(
      kind,
      distinct.value.filter((root) => root.kind === kind),
      filters.value.at(0)?.color ?? 0,
      formatCount(roots.value?.[kind].length ?? 0, kind.slice(0, -1)),
    ),
  ),
]);

/** A few far roots must not shrink the circle to a dot. The ranges hold still during a drag. */
const ranges = computed((previous?: Record<'re' | 'im', AxisRange>) => {
  if (previous && design.dragging) return previous;
  const near = [
    ...distinct.value,
    ...(found.output ?? []).slice(1).flatMap(({ zeros, poles }) => [...zeros, ...poles]),
  ].filter((root) => magnitude(root) < MAX_SHOWN_RADIUS);
  const span = (part: 're' | 'im'): AxisRange => rangeOf([[-1, 1], near.map((root) => root[part])], 0, 0.06);
  return { re: span('re'), im: span('im') };
});
const distantCount = computed(
  () => distinct.value.filter((root) => magnitude(root) >= MAX_SHOWN_RADIUS).length,
);

function snapped(kind: RootKind, point: Complex, { x }: Frame): Complex {
  const tolerance = x.value(SNAP) - x.value(0);
  const root = Math.abs(point.im) < tolerance ? { re: point.re, im: 0 } : point;
  return kind === 'zeros' && Math.abs(magnitude(root) - 1) < tolerance
    ? scale(root, 1 / magnitude(root))
    : root;
}

async function pick(point: { x: number; y: number }, frame: Frame): Promise<void> {
  if (tool.value === 'move' || readOnlyReason.value) return void (selected.value = null);
  const kind = tool.value;
  tool.value = 'move';
  await add({ ...snapped(kind, { re: point.x, im: Math.abs(point.y) }, frame), kind });
}

async function moveChosen(to: Complex): Promise<void> {
  if (!chosen.value) return;
  grab(chosen.value);
  moveTo(to);
  await release();
}

async function removeChosen(event?: KeyboardEvent): Promise<void> {
  if (chosen.value && !(event?.target instanceof HTMLInputElement)) await remove(chosen.value);
}

/** The one being dragged is a single element throughout, or it would lose the pointer. */
const handles = computed((previous?: typeof distinct.value) =>
  design.dragging && previous ? previous : distinct.value,
);
</script>

<template>
  <div class="view" :aria-busy="working" @keydown.delete="removeChosen">
    <div class="toolbar">
      <template v-if="!readOnlyReason">
        <UiSegmented v-model="tool" label="Tool" :choices="TOOLS" />
        <UiCheck v-model="keepPeak" label="Keep the peak gain" />
      </template>
      <span class="hint muted grow truncate">
        {{ readOnlyReason || hint }}
      </span>
    </div>
    <UiEmpty
      v-if="needsConfirmation"
      :icon="Hourglass"
      :title="`${formatCount(design.result?.order ?? 0, 'zero')} to find`"
    >
      This can take from seconds to minutes. The window stays usable meanwhile.
      <template #actions
        ><UiButton look="primary" @click="allowed = design.result">Find them</UiButton></template
      >
    </UiEmpty>
    <UiNotice v-else-if="found.error" tone="bad">{{ found.error.message }}</UiNotice>
    <div v-else class="plane">
      <XyPlot
        title="Poles and zeros"
        equal
        :x="{ label: 'Real part', range: ranges.re }"
        :y="{ label: 'Imaginary part', range: ranges.im }"
        :traces="traces"
        :busy="found.busy"
        @pick="pick"
      >
        <template #tools>
          <span v-if="found.busy && !found.output" class="muted small">Searching…</span>
          <span v-else-if="distantCount > 0" class="muted small truncate"
            >{{ distantCount }} outside the plot</span
          >
        </template>
        <template #overlay="{ frame }">
          <template v-if="!readOnlyReason && tool === 'move'">
            <DragHandle
              v-for="(root, index) in handles"
              :key="index"
              class="root"
              :data-root="root.kind"
              @start="grab({ ...root, im: Math.abs(root.im) })"
              @move="
                moveTo(
                  snapped(root.kind, { re: frame.x.value($event.x), im: frame.y.value($event.y) }, frame),
                )
              "
              @end="release"
            >
              <circle
                v-if="frame.x.shows(root.re) && frame.y.shows(root.im)"
                :cx="frame.x.pixel(root.re)"
                :cy="frame.y.pixel(root.im)"
                r="7"
              />
            </DragHandle>
          </template>
          <template v-if="chosen && frame.x.shows(chosen.re) && frame.y.shows(chosen.im)">
            <circle class="ring" :cx="frame.x.pixel(chosen.re)" :cy="frame.y.pixel(chosen.im)" r="9.5" />
          </template>
        </template>
      </XyPlot>
      <RootList
        :places="places"
        :selected="chosen"
        :editable="!readOnlyReason"
        @select="selected = $event"
        @move="moveChosen"
        @remove="removeChosen()"
      />
    </div>
    <FrequencyPlot class="response" name="decibels" :filters="settings.shown" />
  </div>
</template>

<style scoped>
.hint {
  min-height: var(--control);
  line-height: var(--control);
}

.plane {
  display: flex;
  flex: 2.2 1 0;
  min-height: 0;
}

.response {
  border-top: 1px solid var(--line);
}

.root {
  fill: transparent;
  cursor: grab;
}

.root:hover:not(.active) {
  fill: var(--accent);
  fill-opacity: 0.25;
}

.ring {
  fill: none;
  stroke: var(--text);
  pointer-events: none;
}
</style>
