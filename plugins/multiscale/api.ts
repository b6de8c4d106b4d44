// The parts that the plugins lod, msfem and homogenization share.
export { identity, largestQuotient, leadingRows, restricted, solveDense } from './algebra/dense.ts';
export { invertRows, multigridInverse, sparseMatrix } from './algebra/factor.ts';
export { type Room, SHARED_ROOM } from './algebra/room.ts';
export {
  buildRows,
  columnsOf,
  combination,
  copyOfRows,
  product,
  RowBuilder,
  type Rows,
  sumOfAllRows,
  sumOfRows,
  times,
  transposed,
  withoutRows,
} from './algebra/rows.ts';
export {
  entryOf,
  largest,
  picked,
  plus,
  productOf,
  range,
  type Values,
} from './algebra/vectors.ts';
export { coefficientKeys, dimensionKey, loadCoefficient } from './coefficients/coefficient.ts';
export { contrastOf, roundingWarnings } from './coefficients/contrast.ts';
export { ballVolume, packBalls } from './coefficients/discs.ts';
export { blockAt, generate, generatorSchema, positive, seed } from './coefficients/generators.ts';
export { poreSupply, withPores } from './device/pores.ts';
export { layeredDeviceKeys } from './device/schema.ts';
export { fineCounts, screeningOf } from './device/screening.ts';
export { sectionOf } from './device/section.ts';
export { deviceStudyKeys, previewLayered, runLayered } from './device/study.ts';
export { constraintsOn, copyColumns, solveConstrained } from './fem/constrained.ts';
export { type Face, facesWhere, hatsAt, OUTSIDE, slopesAt } from './fem/faces.ts';
export { loadsOf, mass, meansOf, stiffness } from './fem/forms.ts';
export {
  cellLoads,
  cellMeans,
  childrenOf,
  freeHats,
  nest,
  type Nesting,
  patchOf,
  prolongation,
  quasiInterpolation,
} from './fem/levels.ts';
export {
  atCentroids,
  atNodes,
  boxCounts,
  coordinatesIn,
  elementAt,
  elementsPerBox,
  type Field,
  forEachElement,
  locate,
  type Mesh,
  meshOf,
  periodicSpace,
  placeIn,
  positionOf,
  unitLines,
  unitMesh,
  volumesOf,
} from './fem/mesh.ts';
export { projected, solveInSpan } from './fem/projection.ts';
export {
  applyBroken,
  applyForm,
  assemble,
  broken,
  brokenError,
  brokenNorm,
  elementCount,
  type Form,
  freeCount,
  gathered,
  relativeError,
  type Space,
  sumOfForms,
  unknownsOf,
} from './fem/space.ts';
export {
  entriesOn,
  extendInwards,
  freeUnknowns,
  invertOn,
  solveFine,
  type Subdomain,
  subdomainsOf,
  wholeDomain,
} from './fem/subdomain.ts';
export { type Job, memberFor, runJob, type Workplace } from './jobs.ts';
export {
  type LawInput,
  lawOf,
  lawSchema,
  LINEAR,
  powerKeys,
  powerLaw,
  SATURATING,
} from './nonlinear/laws.ts';
export {
  fluxOf,
  formOf,
  gradientOf,
  type Linearisation,
  magnitudes,
  type Medium,
  mediumOn,
  type Simplices,
  simplicesOf,
  storedEnergy,
  tangentsOf,
  weakDivergence,
} from './nonlinear/medium.ts';
export {
  fineSystem,
  type MonotoneSystem,
  type NewtonRun,
  residualOf,
  solveMonotone,
  stepToZero,
} from './nonlinear/newton.ts';
export {
  conductivities,
  solveMedium,
  systemWithValueTerms,
  type ValueTerms,
  vanGenuchtenKey,
} from './nonlinear/value-terms.ts';
export { breakEven } from './study/findings.ts';
export { intervalKey, isWithin } from './study/rectangle.ts';
export {
  checkCellCount,
  checkCoefficientSize,
  checkNested,
  coarseCellsKey,
  compareKey,
  fitsMemory,
  layersKey,
  setUp,
  sourceKey,
  timed,
} from './study/setup.ts';
export { analysisKeys, problemKeys, runUpscaling, type Upscaling } from './study/upscaling.ts';
export {
  correctorTables,
  type CorrectorView,
  elementMeans,
  fieldsOf,
  heatMap,
  historyChart,
  pictureTable,
} from './study/views.ts';
