<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { useLocalStorage } from '@vueuse/core';
import { computed } from 'vue';
import { PRECISIONS, type ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { arithmeticRows } from '../../src-shared/filter/arithmetic-text.ts';
import { arithmeticOptionsIn } from '../../src-shared/filter/design-arithmetic.ts';
import { useDesignStore } from '../design/store.ts';
import { precisionLabel } from '../form/precision-label.ts';
import WordLengthFields from '../form/WordLengthFields.vue';
import { UiSelect } from '../kit/index.ts';

const KINDS: ArithmeticOptions[] = [
  ...PRECISIONS.map((precision) => ({ precision })),
  ...(['float32', 'q15', 'q31'] as const).map((precision) => ({ precision, target: 'cmsis' as const })),
];
const CHOICES = KINDS.map((kind, value) => ({
  value,
  label: precisionLabel(kind.precision, kind.target),
  group: kind.target && "Arm's library",
}));
const EXPLANATIONS: Record<string, string> = {
  'Round-off noise': 'The RMS error that rounding the sums adds to the output. A step is its last bit.',
  Offset: 'The constant part of that error.',
  'Safe input':
    'No input that stays within this peak can overflow. Most signals can be louder: try yours in the Signal tab.',
  'Limit cycles': 'The most that can remain in the output after the input falls silent.',
  'Word lengths': 'Of input and output samples, and of the state inside the sections.',
};

const design = useDesignStore();
const isOpen = useLocalStorage('assistant.arithmetic', true);

const kind = computed({
  get() {
    const { precision = 'float64', target } = design.arithmetic ?? {};
    return KINDS.findIndex((other) => other.precision === precision && other.target === target);
  },
  set(index) {
    isOpen.value = true;
    design.setArithmetic(KINDS[index].precision === 'float64' ? undefined : KINDS[index]);
  },
});

const figures = computed(() => {
  const { arithmetic, rounding } = design.result?.report ?? {};
  if (!arithmetic || design.error) return [];
  const { dataBits, stateBits } = rounding ?? {};
  const words = `${dataBits}-bit samples, ${stateBits}-bit state`;
  const rows = arithmeticRows(arithmetic, dataBits).filter(([name]) => name !== 'Samples');
  return [...rows, ...(stateBits ? [['Word lengths', words]] : [])].map(([name, text]) => ({
    name,
    // The explanation says what follows the semicolon.
    text: text.split(';')[0].replace(/-(?=\d)/g, '−'),
  }));
});

function change(changes: ArithmeticOptions): void {
  design.setArithmetic(arithmeticOptionsIn({ ...design.arithmetic, ...changes }));
}
</script>

<template>
  <section class="arithmetic stack" aria-label="Arithmetic of the design">
    <div class="head row">
      <h2 class="heading grow">
        <button v-if="design.arithmetic" class="fold row" :aria-expanded="isOpen" @click="isOpen = !isOpen">
          Arithmetic<ChevronRight aria-hidden="true" />
        </button>
        <template v-else>Arithmetic</template>
      </h2>
      <UiSelect
        v-model="kind"
        class="kind"
        label="Arithmetic"
        title="The arithmetic that the filter will run in. The verdict, plots, signals and exports follow it."
        :choices="CHOICES"
      />
    </div>
    <template v-if="design.arithmetic && isOpen">
      <div v-if="design.arithmetic.precision === 'fixed'" class="words">
        <WordLengthFields
          layout="stacked"
          :given="design.arithmetic"
          :used="design.result?.report.rounding"
          @change="change"
        />
      </div>
      <dl v-if="figures.length > 0" class="small">
        <template v-for="{ name, text } in figures" :key="name">
          <dt class="muted" :title="EXPLANATIONS[name]">{{ name }}</dt>
          <dd :title="EXPLANATIONS[name]" :data-figure="name">{{ text }}</dd>
        </template>
      </dl>
    </template>
  </section>
</template>

<style scoped>
.arithmetic {
  gap: 4px;
  padding: 4px var(--pad);
  border-bottom: 1px solid var(--line);
}

.kind {
  width: 63%;
}

.fold {
  gap: 2px;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  letter-spacing: inherit;
  text-transform: inherit;
}

.fold[aria-expanded='true'] svg {
  rotate: 90deg;
}

.words {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, auto));
  gap: var(--gap);
  font-size: var(--text-small);
  white-space: nowrap;
}

dl {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 1px var(--gap);
  margin: 0 0 3px;
  user-select: text;
}

dd {
  margin: 0;
}
</style>
