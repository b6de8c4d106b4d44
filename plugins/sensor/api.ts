// What the other built-in plugins may use of this one.
export { type Adjoint, solveAdjoint } from './analysis/adjoint.ts';
export { currentSlope, voltageNudge } from './analysis/gradient.ts';
export { potentialNetwork, screenedOperator } from './analysis/small-signal.ts';
export { noiseSchema } from './analysis/noise.ts';
export { drainName, findDrain, findGate, hasGate } from './analysis/terminals.ts';
export {
  ELEMENTARY_CHARGE,
  MILLIMOLAR,
  scaledPermittivity,
  thermalVoltage,
  VACUUM_PERMITTIVITY,
} from './constants.ts';
export { checkDistinct, describeValues, readChecked, withValues } from './design/bounds.ts';
export {
  type Comparison,
  comparisonKeys,
  openComparison,
  planComparison,
} from './design/comparison.ts';
export { holdMesh } from './design/held-mesh.ts';
export { rootMeanSquare } from './design/weighting.ts';
export { holds, regionAt } from './device/containment.ts';
export { type Device, shapesOf, withVoltage } from './device/device.ts';
export { blaming } from './device/parameter.ts';
export { coordinate } from './device/quantities.ts';
export { resolveDevice } from './device/resolve.ts';
export { deviceSchema } from './device/schema.ts';
export { sizeForNodes, withMeshSize } from './mesh/family.ts';
export { unfolded } from './mesh/grains.ts';
export {
  checkQuantity,
  openRandomDevice,
  planRandomDevice,
  randomDeviceKeys,
} from './models/device.ts';
export { findSiteLayers, type SiteLayer, siteLayersSchema } from './random/binding.ts';
export { findUncertain, smoothLawSchema, type Uncertain } from './random/laws.ts';
export { transferCurves } from './random/transfer-curves.ts';
export { gateShifts, sampleFields } from './random/views.ts';
export { MESH_NAME, painterFor } from './results/field-painter.ts';
export { readingName, takeReadings } from './results/readings.ts';
export { deviceMarkers, deviceMesh } from './results/scene.ts';
export type { Solution } from './solve/predictor.ts';
export { failureReason, type Simulation } from './solve/simulation.ts';
export { bindingKeys } from './solvers/binding.ts';
export { accuracyKeys, checkBias, previewDevice, simulate } from './solvers/common.ts';
export { responseKeys } from './solvers/response.ts';
export { skeletonGrid } from './mesh/skeleton.ts';
export { AXES, boundingBox } from './device/boxes.ts';
