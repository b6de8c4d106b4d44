<script setup lang="ts">
import type { PanelHost, PanelState } from '../../core/sdk/panel.ts';
import { FormSection, provideForm, SchemaField } from '../../core/sdk/ui/index.ts';

// The editor of a solver whose plugin brings none.
const props = defineProps<{ state: PanelState; host: PanelHost }>();
provideForm(props);
</script>

<template>
  <FormSection title="Study" :path="[]" is-open>
    <SchemaField :schema="state.schema" :path="[]" />
  </FormSection>
</template>
