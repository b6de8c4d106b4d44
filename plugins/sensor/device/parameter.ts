import {
  InputError,
  parseInput,
  type ProblemPath,
  quantity,
  resolvePath,
  suggestion,
  valueAt,
  withValueAt,
  z,
} from 'debye/sdk';
import { dimensionsOf } from './dimensions.ts';
import { libraryMaterial } from './library.ts';
import { UNITS } from './quantities.ts';
import { type DeviceInput, deviceSchema } from './schema.ts';

const SIZE = 'size.';
const wrapped = z.object({ device: deviceSchema });

export const parameterName = z
  .string()
  .describe(
    'A dotted path to a number in the device, such as contacts.gate.voltage, or size.width.',
  );
export const parameterValue = z.union([z.number(), z.string()]);

/** One number of a device that a study varies. */
export interface Parameter {
  name: string;
  unit: string;
  /** NaN for an optional one that the device leaves out. */
  value: number;
  /** A number, or text with a unit, in the parameter's own. */
  read(given: number | string): number;
  /** Throws `InputError`, with paths from `device`, if the value is out of range. */
  set(device: DeviceInput, value: number): DeviceInput;
}

/** Runs a check of one value, and blames any input error on the field that gave it. */
export function blaming<Value>(field: ProblemPath, value: unknown, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map(({ path, message }) => ({
        path: field,
        message: `With the value ${JSON.stringify(value)}${path.length > 0 ? `, ${path.join('.')}` : ''}: ${message}`,
      })),
    );
  }
}

function reader(unit: string): Parameter['read'] {
  return (given) => parseInput(quantity(unit), given);
}

function sizeParameter(device: DeviceInput, name: string): Parameter {
  const find = (own: DeviceInput) => {
    const dimensions = dimensionsOf(own);
    const found = dimensions.find((dimension) => SIZE + dimension.name === name);
    if (found) return found;
    const names = dimensions.map((dimension) => SIZE + dimension.name);
    const remedy =
      names.length > 0
        ? suggestion(name, names)
        : 'Sizes need a semiconductor along z, and the automatic mesh.';
    throw new InputError([], remedy);
  };
  return {
    name,
    unit: 'nm',
    value: find(device).value,
    read: reader('nm'),
    set(own, length) {
      try {
        return parseInput(wrapped, { device: find(own).resize(own, length) }).device;
      } catch (error) {
        throw error instanceof RangeError ? new InputError([], error.message) : error;
      }
    },
  };
}

/** The name of the library's material that a path leads into, if any. */
export function libraryMaterialIn(device: DeviceInput, name: string): string | undefined {
  return device.regions
    .map(({ material }) => material)
    .find((own) => name.startsWith(`materials.${own}.`) && !Object.hasOwn(device.materials, own));
}

/** That material becomes the device's own. */
function withMaterialFor(device: DeviceInput, name: string): DeviceInput {
  const copied = libraryMaterialIn(device, name);
  if (copied === undefined) return device;
  return withValueAt(device, ['materials', copied], libraryMaterial(copied, device.temperature));
}

function pathToNumber(device: DeviceInput, name: string): ProblemPath {
  const path = resolvePath(device, name);
  if (typeof valueAt(device, path) === 'number') return path;

  const missing = path.findIndex((_, at) => valueAt(device, path.slice(0, at + 1)) === undefined);
  if (missing < 0) throw new InputError([], 'Extend the path until it ends at a single number.');
  // An optional number, such as the refinement, may be varied without being given.
  if (deviceSchema.safeParse(withValueAt(device, path, 1)).success) return path;
  const parent = valueAt(device, path.slice(0, missing));
  if (typeof parent !== 'object' || !parent)
    throw new InputError([], `End the path at "${path[missing - 1]}".`);
  const hint = suggestion(String(path[missing]), Object.keys(parent));
  throw new InputError([], `There is no "${path[missing]}". ${hint}`);
}

function pathParameter(given: DeviceInput, name: string): Parameter {
  const device = withMaterialFor(given, name);
  const path = pathToNumber(device, name);
  // The values of a table have the unit of what it gives.
  const key = path.findLast((part) => typeof part === 'string' && part !== 'values') as string;
  const unit = Object.hasOwn(UNITS, key) ? UNITS[key as keyof typeof UNITS] : '';
  return {
    name,
    unit,
    value: (valueAt(device, path) as number | undefined) ?? NaN,
    read: reader(unit),
    set: (own, value) =>
      parseInput(wrapped, { device: withValueAt(withMaterialFor(own, name), path, value) }).device,
  };
}

/** `field` is where the study names it. */
export function findParameter(device: DeviceInput, name: string, field: ProblemPath): Parameter {
  try {
    return name.startsWith(SIZE) ? sizeParameter(device, name) : pathParameter(device, name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      field,
      `"${name}" is not a number in the device. ${error.problems[0].message}`,
    );
  }
}
