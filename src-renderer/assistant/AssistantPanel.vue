<script setup lang="ts">
import { Copy } from '@lucide/vue';
import { useLocalStorage } from '@vueuse/core';
import { computed, toRef, useTemplateRef, watch } from 'vue';
import { arithmeticOf, specInArithmetic } from '../../src-shared/filter/design-arithmetic.ts';
import { excerpt } from '../../src-shared/format.ts';
import { printCall } from '../../src-shared/spec/call/print.ts';
import { printPython } from '../../src-shared/spec/call/print-python.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import ArithmeticPanel from '../arithmetic/ArithmeticPanel.vue';
import { useWarningsWithRepairs } from '../arithmetic/repair-search.ts';
import type { MenuEntry } from '../../src-shared/spec/catalog/menu.ts';
import { audioRate, withSampleRate } from '../design/sample-rate.ts';
import { hertzRateAt } from '../design/stage-list.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { copyText, UiButton, UiNotice, UiSection, UiSegmented } from '../kit/index.ts';
import { shortcutOf, useCommand } from '../state/commands.ts';
import { formOf, isSameForm, type Form } from '../form/form.ts';
import CoefficientForm from './CoefficientForm.vue';
import RepairList from '../form/RepairList.vue';
import SpecForm from './SpecForm.vue';
import ResponseMenu from '../form/ResponseMenu.vue';
import { startDesign } from '../form/start-design.ts';
import { menuSpec, switchResponse } from '../form/switching.ts';
import AddStageMenu from '../stages/AddStageMenu.vue';
import MaskEditor from '../stages/MaskEditor.vue';
import RateFactorFields from '../stages/RateFactorFields.vue';
import StageStrip from '../stages/StageStrip.vue';

const design = useDesignStore();
const stage = useStageStore();
// The form keeps its identity while only values change, so that a keystroke renders one field.
const form = computed<Form | undefined>((previous) => {
  const next = stage.spec ? formOf(stage.spec) : undefined;
  return next && previous && isSameForm(next, previous) ? previous : next;
});

const scroller = useTemplateRef('scroller');
watch(
  () => design.name,
  () => scroller.value?.scrollTo(0, 0),
);

const error = toRef(design, 'displayedError');
/** Whether a field shows the error, so that it needs no notice. */
const atField = computed(() => {
  if (error.value?.kind !== 'input') return false;
  if (/^(sampleRate$|mask\[)/.test(error.value.field ?? '')) return true;
  const fields = form.value ? [...form.value.required, ...form.value.optional] : [];
  return fields.includes(stage.displayedError?.field?.split(/[.[]/)[0] ?? '');
});
const warnings = useWarningsWithRepairs();

const responseTitle = computed(
  () => form.value?.response.title ?? (stage.spec ? 'Coefficients' : 'Choose a response'),
);

function chooseResponse(entry: MenuEntry): void {
  if (!design.spec) return startDesign(entry);
  if (entry.response === form.value?.response && !entry.preset) return;
  const hasForm = form.value !== undefined;
  const inUse =
    hasForm || stage.inCascade
      ? hertzRateAt(design.spec, stage.index)
      : (design.result?.sampleRate ?? undefined);
  const rate = entry.isAudio && !stage.inCascade ? audioRate(inUse) : inUse;
  const current = hasForm && stage.spec ? stage.spec : { response: '' };
  const spec =
    entry.preset || entry.isAudio
      ? menuSpec(entry, rate)
      : switchResponse(form.value, withSampleRate(current, rate), entry.response);
  if (stage.spec) stage.edit(spec);
  else stage.add({ spec });
}

const corrected = computed(() => error.value?.repairs?.[0]?.call);
const preferred = useLocalStorage('call.language', 'matlab');
/** Only a finished design's specification has been checked. */
const python = computed(() => (design.exact && !error.value ? printPython(design.exact.spec) : undefined));
const language = computed({
  get: () => (python.value ? preferred.value : 'matlab'),
  set: (chosen) => (preferred.value = chosen),
});
const languages = computed(() => [
  { value: 'matlab', label: 'MATLAB' },
  { value: 'python', label: 'Python', disabled: !python.value },
]);
const call = computed(() => {
  if (language.value === 'python') return python.value ?? '';
  return (
    corrected.value ??
    (design.spec && findResponse(design.spec.response)
      ? printCall(specInArithmetic(design.spec, design.arithmetic ?? arithmeticOf(design.spec)))
      : '')
  );
});
/** A long `struct` has no spaces, and should break between its fields. */
const callPieces = computed(() => excerpt(call.value, 600).split(/(?<=,)(?='[a-z])/));

async function copyCall(): Promise<void> {
  if (call.value) await copyText(call.value, 'the call');
}
useCommand('design/copy', copyCall);
</script>

<template>
  <section class="panel" aria-label="Assistant">
    <div ref="scroller" class="form grow">
      <StageStrip v-if="stage.inCascade" />
      <UiSection :title="stage.inCascade ? `Stage ${stage.index + 1}` : 'Response'">
        <template v-if="design.spec && !stage.inCascade" #actions><AddStageMenu /></template>
        <ResponseMenu :current="responseTitle" @choose="chooseResponse">
          <button class="input select truncate" :aria-label="`Response: ${responseTitle}`">
            {{ responseTitle }}
          </button>
        </ResponseMenu>
        <p v-if="stage.items[stage.index]?.bypass" class="warn small">This stage is bypassed.</p>
        <p v-else-if="form && !stage.inCascade" class="muted small">{{ form.response.summary }}</p>
      </UiSection>
      <SpecForm
        v-if="form && stage.spec"
        :key="stage.index"
        :form="form"
        :spec="stage.spec"
        :error="atField ? stage.displayedError : null"
      />
      <CoefficientForm v-else-if="stage.inCascade ? stage.spec : design.result" />
      <RateFactorFields v-if="stage.inCascade && stage.spec && !form?.response.rateRatio" />
      <MaskEditor v-if="stage.inCascade" />
      <div class="foot">
        <div
          v-if="(error && !atField) || design.sizeWarning || warnings.length > 0"
          class="problems stack"
          role="group"
          aria-label="Errors and warnings"
          tabindex="0"
        >
          <UiNotice v-if="error && !atField" tone="bad">
            {{ error.message }}
            <template v-if="error.repairs?.length" #actions
              ><RepairList :repairs="error.repairs" @choose="design.edit"
            /></template>
          </UiNotice>
          <UiNotice v-if="design.sizeWarning" tone="warn">
            {{ design.sizeWarning.message }}
            <template #actions>
              <RepairList :repairs="design.sizeWarning.repairs" @choose="design.edit" />
              <UiButton @click="design.proceed">Design it anyway</UiButton>
            </template>
          </UiNotice>
          <UiNotice v-for="{ message, repairs, isSearching } in warnings" :key="message" tone="warn">
            {{ message }}
            <template v-if="isSearching" #actions><span class="muted small">Trying repairs…</span></template>
            <template v-else-if="repairs?.length" #actions
              ><RepairList :repairs="repairs" @choose="design.edit"
            /></template>
          </UiNotice>
        </div>
        <ArithmeticPanel v-if="design.spec" />
        <div v-if="call" class="call-head row">
          <h2 class="heading grow">{{ corrected ? 'Corrected call' : 'Call' }}</h2>
          <UiSegmented
            v-model="language"
            label="Language of the call"
            :choices="languages"
            :title="python ? undefined : 'SciPy has no single call for this specification.'"
          />
          <UiButton
            :icon="Copy"
            label="Copy the call"
            :title="`Copy the call (${shortcutOf('design/copy')})`"
            @click="copyCall"
          />
        </div>
      </div>
      <pre
        v-if="call"
        class="code"
        data-call
      ><template v-for="(piece, index) in callPieces" :key="index">{{ piece }}<wbr /></template></pre>
    </div>
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex-direction: column;
  min-height: 0;
  --field-width: 41%;
}

.form {
  overflow: hidden auto;
  scroll-padding-bottom: 40px;
}

.problems {
  flex: none;
  max-height: 38vh;
  padding: var(--gap) var(--pad);
  overflow: auto;
  border-bottom: 1px solid var(--line);
}

/* Errors, warnings and the copy button stay visible under a long form. */
.foot {
  position: sticky;
  bottom: 0;
  background: var(--canvas);
  box-shadow: 0 -1px var(--line);
}

.call-head {
  padding: 3px 7px 2px var(--pad);
}

.code {
  margin: 0 var(--pad) var(--pad);
}
</style>
