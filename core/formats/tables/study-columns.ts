import { InputError } from '../../sdk/input-error.ts';
import type { RunContext } from '../../sdk/solver.ts';
import { readColumns, type WantedColumn } from './columns.ts';
import { TableError } from './table-error.ts';

/** Columns of a study's data file. Each `field` is the input that an error in the file, or in that column, names. */
export async function readColumnsFile(
  file: { name: string; field: string; sheet?: string },
  wanted: (WantedColumn & { field: string })[],
  context: Pick<RunContext, 'readFile'>,
): Promise<{ values: number[][]; warnings: string[] }> {
  const bytes = await context.readFile(file.name);
  try {
    const { values, warnings } = await readColumns(bytes, wanted, file.sheet);
    return { values, warnings: warnings.map((warning) => `${file.name}: ${warning}`) };
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    const field = error.column === undefined ? file.field : wanted[error.column].field;
    throw new InputError([field], `${file.name}: ${error.message}`);
  }
}
