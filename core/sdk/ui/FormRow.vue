<script setup lang="ts">
import { useId } from 'vue';

defineProps<{ label: string; help?: string; problems?: string[] }>();
const id = useId();
</script>

<template>
  <div class="form-row">
    <label :for="id" :title="help">{{ label }}</label>
    <div class="controls"><slot :id="id" /></div>
    <p v-if="help && !problems?.length" class="help">{{ help }}</p>
    <p v-for="problem in problems" :key="problem" class="problem" role="alert">{{ problem }}</p>
  </div>
</template>

<style scoped>
.form-row {
  display: grid;
  grid-template-columns: minmax(0, 9fr) minmax(0, 11fr);
  align-items: center;
  gap: 2px 8px;
  margin: 5px 0;
}
/* A file's name, a parameter's path, or three numbers with a unit need the whole width. */
.form-row:has(input[type='file'], datalist, .quantity:nth-child(3) > .unit) {
  grid-template-columns: minmax(0, 1fr);
}
label {
  overflow-wrap: anywhere;
  color: var(--text-muted);
}
.controls {
  display: flex;
  gap: 4px;
}
.controls > :deep(:not(button, small, [type='checkbox'])) {
  flex: 1;
  min-width: 0;
}
p {
  grid-column: 1 / -1;
  margin: 0;
}
.help {
  display: none;
}
/* Only for typing: help that appeared on a click would move a button from under the pointer. */
.form-row:has(input:focus-visible) .help {
  display: block;
}
</style>
