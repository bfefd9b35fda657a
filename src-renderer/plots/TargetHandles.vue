<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import { DragCaption, DragHandle, type Frame, type PlotPoint } from '../chart/index.ts';
import { withValueAtPath } from '../design/paths.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { formatQuantity, roundTo } from '../kit/index.ts';
import { knotsOf, type Knot } from './knots.ts';
import type { Quantity } from './quantities.ts';
import { usePlotSettings } from './settings.ts';

const { basis, frame, quantity, delayOffset } = defineProps<{
  basis: ResolvedSpec;
  frame: Frame;
  quantity: Quantity;
  delayOffset: number;
}>();
const design = useDesignStore();
const stage = useStageStore();
const settings = usePlotSettings();

/** Pixels above the bottom of the plot at which a gain of zero sits, as no scale in dB reaches it. */
const ZERO_HEIGHT = 5;

const held = shallowRef<{ knot: Knot; offset: number; at?: PlotPoint; text?: string } | null>(null);
const isDelay = computed(() => quantity.curve === 'groupDelay');
const offset = computed(() => held.value?.offset ?? (isDelay.value ? delayOffset : 0));
/** Turns the specification's frequencies into the axis's. */
const frequencyRatio = computed(() => settings.nyquist / basis.nyquist);

const handles = computed(() => {
  if (!stage.spec || quantity.curve === 'phase' || quantity.curve === 'phaseDelay') return [];
  return knotsOf(stage.spec, isDelay.value ? 'delay' : 'gain', basis.nyquist).flatMap((knot) => {
    const level = quantity.show(
      quantity.curve === 'magnitude' ? Math.abs(knot.value) : knot.value + offset.value,
    );
    const atBottom = knot.value === 0 && quantity.title === 'Magnitude' && quantity.unit === 'dB';
    const shows = frame.x.shows(knot.frequency * frequencyRatio.value) && (atBottom || frame.y.shows(level));
    if (!shows && held.value?.knot.valuePath !== knot.valuePath) return [];
    return [
      {
        knot,
        x: frame.x.pixel(knot.frequency * frequencyRatio.value),
        y: atBottom ? frame.y.pixels[0] - ZERO_HEIGHT : frame.y.pixel(level),
      },
    ];
  });
});

function grab(knot: Knot): void {
  held.value = { knot, offset: offset.value };
  design.drag(true);
}

function valueAt(start: Knot, y: number): number {
  const nearZero = Math.abs(y - frame.y.pixel(quantity.show(0))) < ZERO_HEIGHT;
  if (!isDelay.value && (nearZero || (start.value === 0 && y > frame.y.pixels[0] - 4 * ZERO_HEIGHT)))
    return 0;
  const value = roundTo(quantity.read(frame.y.clamp(frame.y.roundValue(y))) - offset.value, 5);
  return quantity.curve === 'magnitude' ? Math.max(0, value) * (start.value < 0 ? -1 : 1) : value;
}

function move({ frequency: current }: Knot, at: PlotPoint): void {
  if (!held.value || !stage.spec) return;
  const { knot } = held.value;
  const pointed = roundTo(frame.x.clamp(frame.x.roundValue(at.x)) / frequencyRatio.value, 12);
  const frequency = pointed > knot.bounds[0] && pointed < knot.bounds[1] ? pointed : current;
  const value = valueAt(knot, at.y);
  const place = formatQuantity(frequency * frequencyRatio.value, settings.shownRate ? 'Hz' : '', 10);
  held.value = {
    ...held.value,
    at,
    text: `${place}: ${formatQuantity(value, isDelay.value ? 'samples' : '')}`,
  };
  stage.edit(
    withValueAtPath(withValueAtPath(stage.spec, knot.frequencyPath, frequency), knot.valuePath, value),
  );
}

function release(): void {
  held.value = null;
  design.drag(false);
}
</script>

<template>
  <DragHandle
    v-for="{ knot, x, y } in handles"
    :key="knot.valuePath"
    class="knot"
    @start="grab(knot)"
    @move="move(knot, $event)"
    @end="release"
  >
    <title>Drag to change the target</title>
    <circle class="hit-area" :cx="x" :cy="y" r="8" />
    <circle class="grip" :cx="x" :cy="y" r="3.5" />
  </DragHandle>
  <DragCaption v-if="held?.at" :at="held.at" :frame="frame">{{ held.text }}</DragCaption>
</template>

<style scoped>
.knot {
  cursor: move;
}

.hit-area {
  fill: transparent;
}

.grip {
  fill: var(--surface);
  stroke: var(--muted);
  stroke-width: 1.2;
}

.knot:is(:hover, .active) .grip {
  fill: var(--accent);
  stroke: var(--accent);
}
</style>
