import { expect, it } from 'vitest';
import { runHere } from '../../../test/support/in-process.ts';
import {
  EPSILON_0,
  errorOf,
  grahamePotential,
  NM,
  Q,
  slab,
  SLAB_AREA,
  valuesOf,
  wetWall,
} from '../../sensor/__tests__/support.ts';
import floating from '../solvers/floating.ts';

const capacitanceOf = (thickness) => (3.9 * EPSILON_0 * SLAB_AREA) / (thickness * NM);

it('floats a metal plate between two others', async () => {
  const device = {
    materials: { glass: { kind: 'insulator', permittivity: 3.9 } },
    regions: [
      { name: 'glass', material: 'glass', box: slab(0, 60) },
      { name: 'plate', material: 'metal', box: slab(10, 20) },
    ],
    contacts: {
      bottom: { kind: 'gate', box: slab(0), voltage: 0 },
      top: { kind: 'gate', box: slab(60), voltage: 2 },
      plate: { kind: 'gate', region: 'plate', voltage: 0 },
    },
  };

  const found = valuesOf(await runHere(floating, { device, charge: 100 }));

  const total = capacitanceOf(10) + capacitanceOf(40);
  expect(errorOf(found.capacitance, total)).toBeLessThan(1e-4);
  expect(errorOf(found['voltage.plate'], (100 * Q + 2 * capacitanceOf(40)) / total)).toBeLessThan(
    1e-4,
  );
});

it("floats an electrode behind an oxide to Grahame's potential and the oxide's drop", async () => {
  const device = wetWall(10, {});
  device.contacts.back = { kind: 'gate', box: slab(-10), voltage: 0 };
  device.materials.SiO2 = { kind: 'insulator', permittivity: 3.9 };

  const found = valuesOf(await runHere(floating, { device, charge: 1500 }));

  expect(errorOf(found['surfacePotential.face'], grahamePotential(10, 0.15))).toBeLessThan(0.01);
  expect(
    errorOf(found['voltage.back'], grahamePotential(10, 0.15) + (1500 * Q) / capacitanceOf(10)),
  ).toBeLessThan(1e-3);
});

it('refuses an electrode that another contact covers', async () => {
  const device = wetWall(10, {});
  device.contacts.back = { kind: 'gate', box: slab(-10), voltage: 0 };
  device.contacts.cover = device.contacts.back;

  await expect(runHere(floating, { device, electrode: 'back' })).rejects.toThrow(
    /^electrode: Other contacts hold/,
  );
});
