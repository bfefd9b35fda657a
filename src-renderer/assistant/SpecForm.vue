<script setup lang="ts">
import { Scale, X } from '@lucide/vue';
import { useLocalStorage } from '@vueuse/core';
import { computed, watch, watchEffect } from 'vue';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import { argumentOf } from '../../src-shared/spec/names.ts';
import { displayName, type Spec } from '../../src-shared/specification.ts';
import { useStageStore } from '../design/stage-store.ts';
import { UiButton, UiFold, UiSection, UiSegmented, UiSelect } from '../kit/index.ts';
import { runCommand } from '../state/commands.ts';
import ArgumentField from '../form/ArgumentField.vue';
import { editorsOf } from './editors.ts';
import {
  describeFacet,
  facetChoices,
  facetOf,
  FACETS,
  methodTitle,
  type Facet,
  type Form,
} from '../form/form.ts';
import SampleRateField from '../form/SampleRateField.vue';
import { switchMethod, switchSet } from '../form/switching.ts';

const { form, spec, error } = defineProps<{ form: Form; spec: Spec; error: ErrorInfo | null }>();

const stage = useStageStore();

const TITLES: Record<Facet, string> = { order: 'Order', frequency: 'Frequencies', magnitude: 'Magnitudes' };

const editors = computed(() => editorsOf(form));
const isGenerated = computed(() => !editors.value.some(({ isWholeForm }) => isWholeForm));
const names = computed(() => {
  const taken = editors.value.flatMap((editor) => editor.takes(form));
  const shown = (name: string): boolean =>
    !taken.includes(name) && argumentOf(form.response, name).type !== 'list';
  return [...form.required, ...form.optional].filter(shown);
});
const options = computed(() =>
  names.value.filter(
    (name) => form.optional.includes(name) && argumentOf(form.response, name).group === 'option',
  ),
);

const sections = computed(() =>
  (isGenerated.value ? FACETS : [])
    .map((facet) => ({
      facet,
      fields: names.value.filter(
        (name) => !options.value.includes(name) && facetOf(form.response, name) === facet,
      ),
      chosen: describeFacet(form.response, form.set, facet),
      choices: [...facetChoices(form, facet).keys()]
        .sort((a, b) => Number(b === 'Minimum') - Number(a === 'Minimum'))
        .map((label) => ({ value: label, label })),
    }))
    .filter(
      ({ facet, fields, choices }) =>
        (facet === 'frequency' && !stage.inCascade) || fields.length > 0 || choices.length > 1,
    ),
);

const methods = computed(() => {
  const all = new Set(form.response.sets.flatMap((set) => set.methods.map(({ name }) => name)));
  const own = form.set.methods.map(({ name }) => name);
  return [...new Set([...own, ...all])].map((name) => ({
    value: name,
    label: methodTitle(name),
    group: own.includes(name) ? undefined : 'With other arguments',
  }));
});

const optionsOpen = useLocalStorage('assistant.options', false);
const givenOptions = computed(() => options.value.filter((name) => name in spec).length);
/** One or two options take no more room than their heading would. */
const folds = computed(() => options.value.length > 2 && methods.value.length > 1);
// A repair may set an option, which should then be visible.
watch(givenOptions, (count, before) => count > before && (optionsOpen.value = true));
watchEffect(() => {
  if (error?.field && options.value.includes(error.field)) optionsOpen.value = true;
});

function chooseFacet(facet: Facet, label: string): void {
  const set = facetChoices(form, facet).get(label);
  if (!set) return;
  // Fixing the order starts from the one that the search found.
  const found =
    facet === 'order' && stage.result?.spec.response === spec.response ? stage.result.order : undefined;
  stage.edit(switchSet(form, { filterOrder: found, ...spec }, set));
}
</script>

<template>
  <UiSection v-if="form.unused.length > 0" title="Unused arguments">
    <div v-for="name in form.unused" :key="name" class="row">
      <span class="grow truncate">{{ displayName(name) }}</span>
      <span class="unused-value muted truncate">{{ JSON.stringify(spec[name])?.slice(0, 40) }}</span>
      <UiButton
        :icon="X"
        :label="`Remove ${displayName(name)}`"
        @click="stage.change({ [name]: undefined })"
      />
    </div>
  </UiSection>

  <UiSection v-for="{ facet, fields, chosen, choices } in sections" :key="facet" :title="TITLES[facet]">
    <template v-if="choices.length > 1" #actions>
      <UiSegmented
        v-if="facet === 'order' && choices.length === 2 && choices.every(({ label }) => label.length < 10)"
        class="way"
        label="Order given by"
        :model-value="chosen"
        :choices="choices"
        @update:model-value="chooseFacet(facet, $event)"
      />
      <UiSelect
        v-else
        class="way listed"
        :label="`${TITLES[facet]} given by`"
        :model-value="chosen"
        :choices="choices"
        @update:model-value="chooseFacet(facet, $event)"
      />
    </template>
    <SampleRateField v-if="facet === 'frequency' && !stage.inCascade" />
    <ArgumentField v-for="name in fields" :key="name" :form="form" :name="name" :error="error" />
  </UiSection>

  <component :is="view" v-for="({ view }, index) in editors" :key="index" />

  <UiSection
    v-if="isGenerated && (methods.length > 1 || options.length > 0)"
    :title="methods.length > 1 ? 'Method' : 'Options'"
  >
    <div v-if="methods.length > 1" class="row">
      <UiSelect
        class="grow"
        label="Method"
        :model-value="form.method.name"
        :choices="methods"
        @update:model-value="stage.edit(switchMethod(form, spec, $event))"
      />
      <UiButton
        :icon="Scale"
        title="Design these limits by every method"
        @click="runCommand('design/compare')"
        >Compare</UiButton
      >
    </div>
    <UiFold v-if="folds" v-model="optionsOpen" label="Options" :count="givenOptions" />
    <template v-if="optionsOpen || !folds">
      <ArgumentField v-for="name in options" :key="name" :form="form" :name="name" :error="error" />
    </template>
  </UiSection>
</template>

<style scoped>
.way {
  margin: 3px 5px 3px 0;
}

.way.listed {
  flex: none;
  max-width: 64%;
  border-color: transparent;
  background-color: var(--hover);
  field-sizing: content;
}

.way.listed :deep(option) {
  background: var(--raised);
}

.unused-value {
  max-width: 30%;
}
</style>
