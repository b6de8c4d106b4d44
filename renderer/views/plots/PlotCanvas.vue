<script setup lang="ts">
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { computed, onBeforeUnmount, shallowRef, useTemplateRef, watch } from 'vue';
import { theme, themeColor } from '../../state/theme.ts';
import { formatNumber, formatTicks } from '../../../core/sdk/format.ts';
import { logTicks } from '../../../core/formats/plots/scale.ts';
import { useSize } from '../use-size.ts';
import {
  curveColor,
  type Figure,
  MOST_MARKED_POINTS,
  type PlotAxis,
  type Range,
} from '../../../core/formats/plots/figure.ts';

const props = defineProps<{ figure: Figure }>();

const FONT = '12px system-ui, sans-serif';
const WHOLE_STEPS = Array.from({ length: 16 }, (_, power) =>
  [1, 2, 5].map((step) => step * 10 ** power),
).flat();
const [LINEAR, LOGARITHMIC] = [1, 3] as uPlot.Scale.Distr[];

const element = useTemplateRef('element');
const size = useSize(element);
const hovered = shallowRef<{ x: number; values: (number | null | undefined)[] }>();
let plot: uPlot | undefined;

/** uPlot wants one abscissa for all curves, with null for a gap. */
const data = computed((): uPlot.AlignedData => {
  const { curves } = props.figure;
  const withGaps = (y: number[]) => y.map((value) => (Number.isFinite(value) ? value : null));
  if (curves.length === 0) return [[]];
  const isShared = curves.every(
    ({ x }) => x.length === curves[0].x.length && x.every((own, at) => own === curves[0].x[at]),
  );
  return isShared
    ? [curves[0].x, ...curves.map(({ y }) => withGaps(y))]
    : uPlot.join(curves.map(({ x, y }) => [x, withGaps(y)]));
});

function axisOptions({ label, isLog, isWhole }: PlotAxis): uPlot.Axis {
  const lines = { stroke: themeColor('bg-sunken'), width: 1 };
  return {
    label,
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    stroke: themeColor('text-muted'),
    grid: lines,
    ticks: { ...lines, size: 4 },
    values: (_, ticks) => formatTicks(ticks),
    ...(isWhole && { incrs: WHOLE_STEPS }),
    ...(isLog && {
      splits: (_plot, _axis, low, high) => logTicks(low, high),
      filter: (_, ticks) => ticks,
    }),
  };
}

/** uPlot's own range for a log scale ends at about 1e-22, which currents pass. */
function logRange(_: uPlot, low: number | null, high: number | null): Range {
  if (!low || !high) return [1, 10];
  const margin = Math.max(high / low, 1.5) ** 0.03;
  return [low / margin, high * margin];
}

/** At the very end of its range, uPlot draws only one of the points that share an abscissa. */
function paddedRange(_: uPlot, low: number, high: number): Range {
  const margin = 0.02 * (high - low || Math.abs(high) || 1);
  return [low - margin, high + margin];
}

function create(): void {
  plot?.destroy();
  plot = undefined;
  const [width, height] = size.value;
  if (!element.value || width === 0) return;
  const { x, y, curves } = props.figure;
  const hasScatter = curves.some(({ style }) => style === 'points');
  const scale = ({ isLog }: PlotAxis) =>
    isLog ? { time: false, distr: LOGARITHMIC, range: logRange } : { time: false, distr: LINEAR };
  const series = curves.map(({ colorIndex, style, y: values }) => {
    const color = curveColor(colorIndex, theme.value);
    return {
      stroke: color,
      width: values.length > 5000 ? 1 : 2,
      ...(style === 'points' && { paths: () => null }),
      points: {
        show: style === 'points' || values.length <= MOST_MARKED_POINTS,
        size: 6,
        fill: color,
      },
    };
  });
  const onCursor = ({ cursor: { idx }, data: [abscissa, ...rest] }: uPlot) => {
    hovered.value =
      typeof idx === 'number' && idx < abscissa.length
        ? { x: abscissa[idx], values: rest.map((own) => own[idx]) }
        : undefined;
  };

  const options: uPlot.Options = {
    width,
    height,
    padding: [10, 26, 0, 0],
    legend: { show: false },
    cursor: { drag: { x: true, y: true, uni: 30 } },
    scales: { x: { ...(hasScatter && { range: paddedRange }), ...scale(x) }, y: scale(y) },
    axes: [
      { ...axisOptions(x), size: 26, space: 80 },
      { ...axisOptions(y), size: 62 },
    ],
    series: [{}, ...series],
    hooks: { setCursor: [onCursor] },
  };
  plot = new uPlot(options, data.value, element.value);
}

const structure = computed(() => {
  const { x, y, curves } = props.figure;
  return JSON.stringify([
    x,
    y,
    curves.map((curve) => [curve.colorIndex, curve.style, curve.x.length > MOST_MARKED_POINTS]),
    theme.value,
    size.value[0] > 0,
  ]);
});

watch(
  [structure, data],
  ([now], [before]) => (plot && now === before ? plot.setData(data.value) : create()),
  { flush: 'post' },
);
watch(size, ([width, height]) => plot?.setSize({ width, height }));
onBeforeUnmount(() => plot?.destroy());

function rangeOf(axis: 'x' | 'y'): Range {
  return [plot?.scales[axis].min ?? 0, plot?.scales[axis].max ?? 1];
}

defineExpose({ ranges: () => ({ x: rangeOf('x'), y: rangeOf('y') }) });
</script>

<template>
  <div class="canvas" title="Drag to zoom, double-click to zoom out">
    <div
      ref="element"
      class="plot"
      role="img"
      :aria-label="`${figure.y.label} against ${figure.x.label}`"
    />
    <div v-if="hovered" class="readout">
      <div class="muted">{{ figure.x.label }}: {{ formatNumber(hovered.x, 6) }}</div>
      <template v-for="(curve, at) in figure.curves" :key="curve.label">
        <div v-if="typeof hovered.values[at] === 'number'">
          <span :style="{ color: curveColor(curve.colorIndex, theme) }">●</span>
          {{ curve.label }}: {{ formatNumber(hovered.values[at], 6) }}
        </div>
      </template>
    </div>
  </div>
</template>

<style scoped>
.canvas {
  position: relative;
}
.plot {
  position: absolute;
  inset: 0;
  overflow: hidden;
}
.plot :deep(.u-select) {
  background: #8883;
}
.readout {
  position: absolute;
  top: 12px;
  left: 96px;
  padding: 3px 8px;
  border: 1px solid var(--border);
  border-radius: 5px;
  background: var(--bg);
  font-size: 12px;
  pointer-events: none;
}
</style>
