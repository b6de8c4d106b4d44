export { readColumns, type WantedColumn } from './tables/columns.ts';
export { readColumnsFile } from './tables/study-columns.ts';
export { TableError } from './tables/table-error.ts';
export type { MarketMatrix } from './matrix-market/read.ts';
export { readMatrixFile } from './matrix-market/study-matrix.ts';
export { vectorOf } from './matrix-market/vector.ts';
export { readStlFile } from './stl/read.ts';
export { type NumberGrid, readGridFile } from './grids/study-grid.ts';
