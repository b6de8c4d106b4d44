<script setup lang="ts">
import { computed, reactive, ref, useTemplateRef } from 'vue';
import { tableToCsv } from '../../../core/formats/csv.ts';
import { download } from '../../files.ts';
import { theme } from '../../state/theme.ts';
import { withUnit } from '../../../core/sdk/format.ts';
import {
  axisUnit,
  columnGroups,
  curvesOf,
  curvesToTable,
  isScatter,
  type LabelledTable,
  onAxes,
  redundantColumns,
  spansDecades,
} from '../../../core/formats/plots/curves.ts';
import { curveColor, type Figure } from '../../../core/formats/plots/figure.ts';
import { figureToSvg } from '../../../core/formats/plots/svg.ts';
import PlotCanvas from './PlotCanvas.vue';

// The first table decides what is shown, and the others are laid over it.
const props = withDefaults(
  defineProps<{ name: string; tables: LabelledTable[]; isLog?: boolean }>(),
  { isLog: undefined },
);

const canvas = useTemplateRef('canvas');
/** The first column of the group that is shown. */
const chosenColumn = ref<string>();
/** What the user has decided, by an axis's label or a column's name. The rest follows the data. */
const chosenLog = reactive(new Map<string, boolean>());
const chosenShown = reactive(new Map<string, boolean>());

const table = computed(() => props.tables[0].table);
const abscissa = computed(
  () => Object.entries(table.value).map(([name, column]) => ({ name, ...column }))[0],
);
const groups = computed(() => columnGroups(table.value, props.name));
const group = computed(
  () => groups.value.find(({ columns }) => columns[0] === chosenColumn.value) ?? groups.value[0],
);
const redundant = computed(() => redundantColumns(table.value, group.value.columns));
const isShown = (column: string) => chosenShown.get(column) ?? !redundant.value.includes(column);

const curves = computed(() => curvesOf(props.tables, group.value.columns));
const shownCurves = computed(() => curves.value.filter(({ column }) => isShown(column)));
const keys = computed(() => ({ x: `x ${abscissa.value.name}`, y: `y ${group.value.name}` }));
const isLog = computed(() => ({
  x:
    chosenLog.get(keys.value.x) ??
    (abscissa.value.values.length <= 100 &&
      abscissa.value.values.every((value) => value > 0) &&
      spansDecades(abscissa.value)),
  y:
    chosenLog.get(keys.value.y) ??
    props.isLog ??
    shownCurves.value.some(({ y }) => spansDecades({ values: y })),
}));

const figure = computed((): Figure => {
  const shown = shownCurves.value;
  const [across, up] = (['x', 'y'] as const).map((axis) =>
    axisUnit(
      (axis === 'x' ? abscissa : group).value.unit,
      shown.map((curve) => curve[axis]),
      isLog.value[axis],
    ),
  );
  const isMagnitude = isLog.value.y && shown.some(({ y }) => y.some((value) => value < 0));
  const { name } = group.value;
  return {
    x: {
      label: withUnit(abscissa.value.name, across.unit),
      isLog: isLog.value.x,
      isWhole: across.unit === '' && shown.every(({ x }) => x.every(Number.isInteger)),
    },
    y: { label: withUnit(isMagnitude ? `|${name}|` : name, up.unit), isLog: isLog.value.y },
    curves: shown.map((curve, colorIndex) => {
      const x = curve.x.map((value) => value / across.factor);
      const y = curve.y.map((value) => value / up.factor);
      return {
        ...onAxes({ ...curve, x, y }, isLog.value),
        colorIndex,
        style: isScatter(x) ? 'points' : undefined,
      };
    }),
  };
});

const legend = computed(() => [
  ...shownCurves.value.map(({ label, column }, colorIndex) => ({
    label,
    column,
    color: curveColor(colorIndex, theme.value),
  })),
  ...group.value.columns
    .filter((column) => !isShown(column))
    .map((column) => ({ label: column, column, color: undefined })),
]);

function saveCsv(): void {
  download(
    `${props.name}.csv`,
    tableToCsv(curvesToTable(shownCurves.value, abscissa.value, group.value.unit)),
  );
}

function saveSvg(): void {
  if (canvas.value) download(`${props.name}.svg`, figureToSvg(figure.value, canvas.value.ranges()));
}
</script>

<template>
  <p v-if="groups.length === 0" class="empty">This table has nothing to plot.</p>
  <div v-else class="column">
    <div class="toolbar">
      <slot />
      <select
        v-if="groups.length > 1"
        :value="group.columns[0]"
        aria-label="Quantity"
        @change="chosenColumn = ($event.target as HTMLSelectElement).value"
      >
        <option
          v-for="{ name: own, unit, columns } in groups"
          :key="columns[0]"
          :value="columns[0]"
        >
          {{ withUnit(own, unit) }}
        </option>
      </select>
      <label v-for="axis in ['x', 'y'] as const" :key="axis">
        <input
          type="checkbox"
          :checked="isLog[axis]"
          @change="chosenLog.set(keys[axis], !isLog[axis])"
        />
        Log {{ axis }}
      </label>
      <span class="grow" />
      <button class="plain" type="button" title="Save the curves as CSV" @click="saveCsv">
        CSV
      </button>
      <button class="plain" type="button" title="Save the plot as SVG" @click="saveSvg">SVG</button>
    </div>
    <PlotCanvas ref="canvas" class="grow" :figure="figure" />
    <div v-if="legend.length > 1" class="legend">
      <button
        v-for="{ label, column, color } in legend"
        :key="label"
        class="plain"
        :class="{ muted: !color }"
        type="button"
        :title="color ? 'Hide' : 'Show'"
        @click="chosenShown.set(column, !color)"
      >
        <span :style="{ color }" aria-hidden="true">{{ color ? '●' : '○' }}</span> {{ label }}
      </button>
    </div>
  </div>
</template>

<style scoped>
select {
  max-width: 260px;
}
.legend {
  padding: 0 8px 4px;
  font-size: 12px;
  text-align: center;
}
.legend button {
  min-height: 20px;
  padding: 0 6px;
}
</style>
