<script setup lang="ts">
import { computed, ref } from 'vue';
import { hasCurves } from '../../../core/formats/plots/curves.ts';
import ScalarCards from '../numbers/ScalarCards.vue';
import type { ResultProps } from '../run-source.ts';
import { useLoaded } from '../use-loaded.ts';
import TablePlot from './TablePlot.vue';

const props = defineProps<ResultProps>();

const chosenName = ref('');
const overlaidIds = ref<string[]>([]);

const names = computed(() =>
  Object.keys(props.summary.tables).filter((own) => hasCurves(props.summary.tables[own])),
);
const name = computed(() =>
  names.value.includes(chosenName.value) ? chosenName.value : names.value[0],
);
const overlaid = computed(() => props.others.filter(({ id }) => overlaidIds.value.includes(id)));
const overlays = useLoaded(() =>
  Promise.all(
    overlaid.value.map(async ({ id, label, summary }) => ({ id, label, ...(await summary()) })),
  ),
);

const abscissa = computed(() => Object.keys(props.summary.tables[name.value] ?? {})[0]);
const fitting = computed(() =>
  (overlays.value ?? []).filter((own) => own.tables[name.value]?.[abscissa.value]),
);
const tables = computed(() => [
  {
    label: fitting.value.length > 0 ? props.source.label : '',
    table: props.summary.tables[name.value],
  },
  ...fitting.value.map((own) => ({ label: own.label, table: own.tables[name.value] })),
]);

function overlay(event: Event): void {
  const select = event.target as HTMLSelectElement;
  overlaidIds.value.push(select.value);
  select.value = '';
}
</script>

<template>
  <div class="column">
    <ScalarCards
      :scalars="summary.scalars"
      :class="{ compact: name }"
      :caption="summary.frames && 'At the last point'"
    />
    <p
      v-for="own in overlays?.filter((other) => name && !fitting.includes(other))"
      :key="own.id"
      class="banner"
    >
      {{ own.label }} has no curve against {{ abscissa }}.
    </p>
    <TablePlot v-if="name" class="grow" :name="name" :tables="tables">
      <select
        v-if="names.length > 1"
        :value="name"
        aria-label="Table"
        @change="chosenName = ($event.target as HTMLSelectElement).value"
      >
        <option v-for="own in names" :key="own">{{ own }}</option>
      </select>
      <select
        v-if="others.length > overlaid.length"
        class="compare"
        aria-label="Compare with another run"
        @change="overlay"
      >
        <option value="">Compare with…</option>
        <option
          v-for="{ id, label } in others.filter((own) => !overlaid.includes(own))"
          :key="id"
          :value="id"
        >
          {{ label }}
        </option>
      </select>
      <button
        v-for="{ id, label } in overlaid"
        :key="id"
        type="button"
        :aria-label="`Stop comparing with ${label}`"
        @click="overlaidIds = overlaidIds.filter((own) => own !== id)"
      >
        {{ label }} ×
      </button>
    </TablePlot>
  </div>
</template>

<style scoped>
.compact {
  flex: none;
  /* One row of whole cards. */
  max-height: 58px;
  overflow-y: auto;
}
.compare {
  width: 140px;
}
</style>
