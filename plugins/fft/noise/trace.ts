import { readColumnsFile } from 'debye/formats';
import { file, InputError, quantity, type RunContext, z } from 'debye/sdk';
import { columnName } from '../columns.ts';
import { type EvenTrace, evenTrace } from './sampling.ts';
import { SHORTEST_SEGMENT } from './welch.ts';

/** A trace is a current, unless its heading says otherwise. */
const UNITS = ['A', 'V', ''];

export const traceKeys = {
  file: file().describe('A measured trace, as CSV, TSV or xlsx.'),
  sheet: z
    .string()
    .optional()
    .describe('Of a workbook. By default the first that has the columns.'),
  timeColumn: columnName.default(1).describe('Its heading, or its place from 1.'),
  valueColumn: columnName.default(2).describe('Its heading, or its place from 1.'),
  sampleRate: quantity('Hz', { minimum: 1e-9, maximum: 1e15 })
    .optional()
    .describe('For a file without usable times. The time column is then not read.'),
};

type Source = z.output<z.ZodObject<typeof traceKeys>>;

async function readInAnyUnit(source: Source, context: RunContext) {
  const table = { name: source.file, field: 'file', sheet: source.sheet };
  const time = { name: source.timeColumn, unit: 's', field: 'timeColumn' };
  let firstError: unknown;
  for (const unit of UNITS) {
    const value = { name: source.valueColumn, unit, field: 'valueColumn' };
    const wanted = source.sampleRate === undefined ? [time, value] : [value];
    try {
      return { ...(await readColumnsFile(table, wanted, context)), unit };
    } catch (error) {
      firstError ??= error;
      if (!(error instanceof InputError && error.problems[0].path[0] === 'valueColumn')) break;
    }
  }
  throw firstError;
}

export async function readTrace(
  source: Source,
  context: RunContext,
): Promise<EvenTrace & { unit: string }> {
  const table = await readInAnyUnit(source, context);
  const values = table.values[table.values.length - 1];
  if (values.length < SHORTEST_SEGMENT) {
    throw new InputError(
      ['file'],
      `${source.file} has ${values.length} readings. A spectrum needs at least ${SHORTEST_SEGMENT}.`,
    );
  }
  if (values.every((own) => own === values[0]))
    throw new InputError(
      ['valueColumn'],
      'Every reading is the same. Choose another column, or save more digits.',
    );
  if (!source.sampleRate && values.every((own, at) => own === table.values[0][at]))
    throw new InputError(
      ['valueColumn'],
      'This column holds the times. Name that of the readings.',
    );

  const trace = source.sampleRate
    ? { step: 1 / source.sampleRate, stretches: [Float64Array.from(values)], gaps: 0, warnings: [] }
    : evenTrace({ times: table.values[0], values });
  return { ...trace, unit: table.unit, warnings: [...table.warnings, ...trace.warnings] };
}
