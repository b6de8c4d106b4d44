<script setup lang="ts">
import { computed, ref, shallowRef, toRef } from 'vue';
import type { FieldSummary } from '../../../core/sdk/project.ts';
import { formatNumber, formatQuantity } from '../../../core/sdk/format.ts';
import { AXIS_NAMES, type Vector } from '../geometry/grid.ts';
import { distanceToPlane, pointOn, type Ray, regionsAlong } from '../geometry/picking.ts';
import TablePlot from '../plots/TablePlot.vue';
import { useLoaded } from '../use-loaded.ts';
import AxisInputs from './AxisInputs.vue';
import ColorControls from './ColorControls.vue';
import { createCutaway } from './cutaway.ts';
import CutawayControls from './CutawayControls.vue';
import { useFieldLayers } from './field-layers.ts';
import { createFieldLook, flatAxisOf } from './field-look.ts';
import LayerControls from './LayerControls.vue';
import { lineCut } from './line-cut.ts';
import type { LoadedField } from './load-field.ts';
import ProbeReading from './ProbeReading.vue';
import ViewerCanvas from './ViewerCanvas.vue';
import ViewerLayout from './ViewerLayout.vue';

const props = defineProps<{
  field: LoadedField;
  fields: Record<string, FieldSummary>;
  load(name: string): Promise<LoadedField | undefined>;
}>();

const flatAxis = flatAxisOf(props.field.grid);
const look = createFieldLook(props.field, flatAxis);
const cutaway = ref(createCutaway());
const picked = shallowRef<Vector>();
const cutAxis = ref(-1);
const cutGroup = ref('');

const namesWhere = (test: (field: FieldSummary) => boolean) =>
  Object.keys(props.fields).filter((name) => test(props.fields[name]));
const flowName = computed(() =>
  props.field.components === 3 ? props.field.name : namesWhere((own) => own.components === 3)[0],
);
const flow = useLoaded(async () =>
  look.showsStreamlines && flowName.value ? props.load(flowName.value) : undefined,
);
const { layers, coloring, grid, planes, span, isLog } = useFieldLayers(
  toRef(props, 'field'),
  flow,
  look,
  cutaway,
);

const groups = computed(() => [
  ...new Set(Object.values(props.fields).flatMap(({ group }) => group ?? [])),
]);
const cutFields = useLoaded(async () => {
  const names = cutGroup.value
    ? namesWhere(({ group }) => group === cutGroup.value)
    : [props.field.name];
  const loaded = await Promise.all((cutAxis.value < 0 ? [] : names).map(props.load));
  return loaded.filter((own) => own !== undefined);
});

/** Until the user picks a point, a line cut goes through the middle of what it shows. */
const position = computed(() => {
  const shown = cutFields.value?.[0];
  return (
    picked.value ??
    (shown?.grid.shownBounds().map(([low, high]) => (low + high) / 2) as Vector | undefined)
  );
});
const cut = computed(() =>
  position.value && cutFields.value?.length && cutAxis.value >= 0
    ? lineCut(cutFields.value, position.value, cutAxis.value)
    : undefined,
);
const probe = computed(() => {
  const at = position.value;
  const ends =
    cut.value && at && span.value[cutAxis.value].map((end) => at.with(cutAxis.value, end));
  return at && { position: at, cut: ends as [Vector, Vector] | undefined };
});
const reading = computed(() => {
  const { grid: own, sizes, unit } = props.field;
  return position.value && formatQuantity(own.sample(sizes, position.value), unit);
});

/** The nearest point on a slice, or on the surface if that is drawn or no slice is met. */
function pick(ray: Ray): void {
  const onSlices = planes.value
    .map((plane, axis) => ({ axis, plane, distance: distanceToPlane(ray, axis, plane) }))
    .filter(({ axis }) => look.slices[axis].isOn)
    .sort((a, b) => a.distance - b.distance)
    .map(({ axis, plane, distance }) => pointOn(ray, distance).with(axis, plane) as Vector)
    .find((point) => grid.value.locate(point));
  const entry = regionsAlong(grid.value, ray)[0];
  const onSurface = entry && pointOn(ray, entry.distance + 1e-6);
  picked.value = look.showsSurface ? onSurface : (onSlices ?? onSurface);
}

function moveProbe(axis: number, coordinate: number): void {
  if (Number.isFinite(coordinate)) picked.value = position.value?.with(axis, coordinate) as Vector;
}
</script>

<template>
  <ViewerLayout>
    <template #controls>
      <ColorControls :map="coloring.map" :is-log="isLog" @change="Object.assign(look, $event)" />

      <LayerControls
        :model-value="look"
        :mesh="field.geometry"
        :planes="planes"
        :isosurface-level="formatNumber(coloring.scale.fromUnit(look.isosurface.at), 3)"
        :flow-title="flowName && (fields[flowName].title ?? flowName)"
      />

      <h3 class="pane-title">Line cut</h3>
      <div class="line">
        <select v-model="cutAxis" aria-label="Line cut">
          <option :value="-1">none</option>
          <option v-for="(name, axis) in AXIS_NAMES" :key="name" :value="axis">
            along {{ name }}
          </option>
        </select>
      </div>
      <div v-if="cutAxis >= 0 && groups.length > 0" class="line">
        <select v-model="cutGroup" aria-label="What the line cut shows">
          <option value="">this field</option>
          <option v-for="group in groups" :key="group">{{ group }}</option>
        </select>
      </div>
      <CutawayControls v-model="cutaway" :mesh="field.geometry" />
    </template>

    <div class="column grow">
      <ViewerCanvas
        class="grow"
        :label="coloring.title"
        :layers="layers"
        :bounds="span"
        :unit="field.geometry.unit"
        :coloring="coloring"
        :probe="probe"
        :faced-axis="flatAxis"
        @pick="pick"
      >
        <ProbeReading :value="reading">
          <AxisInputs v-if="position" label="Probe" :values="position" @edit="moveProbe" />
        </ProbeReading>
      </ViewerCanvas>
      <TablePlot
        v-if="cut"
        class="cut"
        :name="cutGroup || field.title"
        :tables="[{ label: '', table: cut }]"
        :is-log="!cutGroup && isLog"
      />
    </div>
  </ViewerLayout>
</template>

<style scoped>
.cut.cut {
  flex: 0 0 50%;
  min-height: 0;
  border-top: 1px solid var(--border);
}
</style>
