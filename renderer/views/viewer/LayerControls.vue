<script setup lang="ts">
import { formatQuantity } from '../../../core/sdk/format.ts';
import type { GridMesh } from '../../../core/sdk/result.ts';
import { AXIS_NAMES } from '../geometry/grid.ts';
import type { FieldLook } from './field-look.ts';

defineProps<{
  mesh: GridMesh;
  /** Where the slices lie, in the mesh's unit. */
  planes: number[];
  isosurfaceLevel: string;
  /** The field that streamlines would follow, if there is one. */
  flowTitle?: string;
}>();
const look = defineModel<FieldLook>({ required: true });

function toggleParticles(name: string): void {
  if (!look.value.hiddenParticles.delete(name)) look.value.hiddenParticles.add(name);
}
</script>

<template>
  <h3 class="pane-title">Show</h3>
  <div v-for="(name, axis) in AXIS_NAMES" :key="name" class="line">
    <label><input v-model="look.slices[axis].isOn" type="checkbox" /> Slice {{ name }}</label>
    <input
      v-if="look.slices[axis].isOn"
      v-model.number="look.slices[axis].at"
      type="range"
      max="1"
      step="0.002"
      :aria-label="`Position of the slice across ${name}`"
      :title="`${name} = ${formatQuantity(planes[axis], mesh.unit)}`"
    />
  </div>
  <label class="line"><input v-model="look.showsSurface" type="checkbox" /> Surface</label>
  <label class="line"><input v-model="look.isosurface.isOn" type="checkbox" /> Isosurface</label>
  <div v-if="look.isosurface.isOn" class="line">
    <input
      v-model.number="look.isosurface.at"
      type="range"
      max="1"
      step="0.005"
      aria-label="Level of the isosurface"
    />
    <span class="muted level">{{ isosurfaceLevel }}</span>
  </div>
  <label v-if="flowTitle" class="line" :title="flowTitle">
    <input v-model="look.showsStreamlines" type="checkbox" /> Streamlines
  </label>
  <label v-for="{ name, color } in mesh.particles" :key="name" class="line">
    <input
      type="checkbox"
      :checked="!look.hiddenParticles.has(name)"
      @change="toggleParticles(name)"
    />
    <span :style="{ color }" aria-hidden="true">●</span> {{ name }}
  </label>
</template>

<style scoped>
.level {
  width: 58px;
}
</style>
