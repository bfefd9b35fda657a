<script setup lang="ts">
import { computed } from 'vue';
import { useStageStore } from '../design/stage-store.ts';
import { formOf } from '../form/form.ts';
import SampleRateField from '../form/SampleRateField.vue';
import BandList from './BandList.vue';
import FitSection from './FitSection.vue';
import { useEqualizer } from './store.ts';

const stage = useStageStore();
const store = useEqualizer();
const form = computed(() => store.spec && formOf(store.spec));
</script>

<template>
  <template v-if="form && store.spec">
    <div v-if="!stage.inCascade" class="rate"><SampleRateField /></div>
    <FitSection :form="form" :spec="store.spec" />
    <BandList />
  </template>
</template>

<style scoped>
.rate {
  padding: var(--gap) var(--pad);
  border-bottom: 1px solid var(--line);
}
</style>
