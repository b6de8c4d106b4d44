import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseQuantity, UnitError } from '../units.ts';

it.each([
  ['0.5 um', 'nm', 500],
  ['0.5 µm', 'nm', 500],
  ['0.5μm', 'nm', 500],
  [' 0,5 um ', 'nm', 500],
  ['3 Å', 'nm', 0.3],
  ['−150 mV', 'V', -0.15],
  ['0.1 M', 'mM', 100],
  ['0.1 mol/L', 'mM', 100],
  ['1e22 m^-3', 'cm^-3', 1e16],
  ['1E16 cm⁻³', 'cm^-3', 1e16],
  ['10¹⁸ cm⁻³', 'cm^-3', 1e18],
  ['2,5 × 10¹⁷', 'cm^-3', 2.5e17],
  ['−5x10^-3 V', 'mV', -5],
  ['1e16 /cm3', 'cm^-3', 1e16],
  ['1e16 1/cm^3', 'cm^-3', 1e16],
  ['0.14 m^2/(V s)', 'cm^2/(V s)', 1400],
  ['450 cm2/V/s', 'cm^2/(V s)', 450],
  ['450 cm²/Vs', 'cm^2/(V s)', 450],
  ['-0.1602176634 C/m^2', 'q/nm^2', -1],
  ['1e12 e/cm^2', 'q/nm^2', 0.01],
  ['20 uF/cm^2', 'F/m^2', 0.2],
  ['25 °C', 'K', 298.15],
  ['2 min', 's', 120],
  ['11.7', '', 11.7],
])('reads "%s" in %s', (text, unit, value) => {
  expect(parseQuantity(text, unit)).toBe(value);
});

it.each([
  ['3 V', 'nm', /wrong dimension/],
  ['3 nm', '', /wrong dimension.*plain number/],
  ['3 furlong', 'nm', /not a known unit/],
  ['1,500 nm', 'nm', /could be 1500 or 1\.500/],
  ['2³ nm', 'nm', /not a known unit/],
  ['1.2.3 nm', 'nm', /not a number/],
  ['1 000 nm', 'nm', /not a number/],
  ['', 'nm', /not a number/],
])('refuses "%s" in %s', (text, unit, message) => {
  expect(() => parseQuantity(text, unit)).toThrow(message);
});

it('reads back any number that it is given with a prefix', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-20, max: 1e20, noNaN: true }), (value) => {
      expect(parseQuantity(`${value} kV`, 'mV') / (1e6 * value)).toBeCloseTo(1, 12);
    }),
    { seed: 1 },
  );
});

it('meets any text with a number or a unit error', () => {
  const text = fc.string({ unit: fc.constantFrom(...'019.,e-^/*() mVsµ°C') });

  fc.assert(
    fc.property(text, (given) => {
      try {
        expect(parseQuantity(given, 'V')).toBeTypeOf('number');
      } catch (error) {
        expect(error).toBeInstanceOf(UnitError);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
