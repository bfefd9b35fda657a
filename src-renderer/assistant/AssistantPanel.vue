<script setup lang="ts">
import { useDesignStore } from '../design/store.ts';
import { UiSection } from '../kit/index.ts';

const design = useDesignStore();
</script>

<template>
  <section aria-label="Assistant">
    <UiSection title="Specification">
      <pre class="code">{{ design.spec }}</pre>
    </UiSection>
  </section>
</template>
