<script setup lang="ts">
import { useDesignStore } from '../design/store.ts';

const design = useDesignStore();
</script>

<template>
  <footer class="toolbar" role="status" aria-label="Verdict" :aria-busy="design.busy">
    {{ design.fault?.message ?? `order ${design.result?.order}` }}
  </footer>
</template>
