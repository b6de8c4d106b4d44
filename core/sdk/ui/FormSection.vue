<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import type { ProblemPath } from '../input-error.ts';
import { startsWith, useForm } from './form-context.ts';

// A part of a form that folds. It opens by itself when something in it is selected.
const props = defineProps<{
  title: string;
  note?: string;
  path?: ProblemPath;
  isOpen?: boolean;
  isEntry?: boolean;
}>();
const form = useForm();
const root = useTemplateRef('root');
const isUnfolded = ref(props.isOpen);

const holdsSelection = computed(
  () => props.path !== undefined && startsWith(form.state.selection, props.path),
);
const hasProblem = computed(() => props.path && form.problemsAt(props.path, 'inside').length > 0);

watch(
  () => holdsSelection.value && form.state.selection,
  async (selection) => {
    if (!selection) return;
    isUnfolded.value = true;
    await nextTick();
    if (props.isEntry) root.value?.scrollIntoView({ block: 'nearest' });
  },
  { immediate: true },
);

function toggle(): void {
  isUnfolded.value = !isUnfolded.value;
  if (props.isEntry && props.path) form.host.select(isUnfolded.value ? props.path : null);
}
</script>

<template>
  <div ref="root" :class="isEntry ? ['entry', { selected: holdsSelection }] : 'section'">
    <div class="head">
      <button class="plain fold" type="button" :aria-expanded="isUnfolded" @click="toggle">
        <span class="arrow" aria-hidden="true">›</span>
        <span class="title" :class="{ faulty: hasProblem }">{{ title }}</span>
        <span class="note" :title="note">{{ note }}</span>
      </button>
      <slot name="actions" />
    </div>
    <div v-if="isUnfolded" class="body"><slot /></div>
  </div>
</template>

<style scoped>
.section {
  border-top: 1px solid var(--border);
  padding: 3px 0;
}
.entry {
  margin: 4px 0;
  border: 1px solid var(--border);
  border-radius: 6px;
}
.entry.selected {
  border-color: var(--accent);
}
.entry > .body {
  padding: 0 8px 4px;
}
/* A section within another has no rule and no bold title, or it would seem to end that one. */
.body .section {
  padding: 0;
  border-top: none;
}
.body .section > .head .title {
  font-weight: normal;
}
.body .section > .body {
  margin-left: 6px;
  padding-left: 8px;
  border-left: 1px solid var(--border);
}
.head {
  display: flex;
}
.fold {
  flex: 1;
  min-width: 0;
  justify-content: start;
  padding-left: 2px;
}
.arrow {
  flex: none;
  width: 10px;
  color: var(--text-muted);
}
[aria-expanded='true'] > .arrow {
  rotate: 90deg;
}
.section > .head .title {
  font-weight: 600;
}
.title,
.note {
  overflow: hidden;
  text-overflow: ellipsis;
}
.note {
  flex: 1;
  text-align: left;
  color: var(--text-muted);
}
.faulty {
  color: var(--danger);
}
</style>
