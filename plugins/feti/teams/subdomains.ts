import { sum } from 'debye/numerics';
import type { Place } from 'debye/sdk';
import { type Piece, startsOf } from '../piece.ts';
import { Subdomain } from '../subdomain.ts';

/** For each piece a member: the largest pieces first, each to whoever has least. */
function ownersOf(pieces: Piece[], members: number): number[] {
  const loads = new Array<number>(members).fill(0);
  const owners = pieces.map(() => 0);
  for (const at of [...pieces.keys()].sort(
    (a, b) => pieces[b].matrix.size - pieces[a].matrix.size,
  )) {
    owners[at] = loads.indexOf(Math.min(...loads));
    loads[owners[at]] += pieces[at].matrix.size ** (4 / 3);
  }
  return owners;
}

/** Holds some of the subdomains, and works on their parts of torn vectors. */
export default function subdomains({ rank, size }: Place) {
  let own: { at: number; subdomain: Subdomain; partOf(torn: Float64Array): Float64Array }[] = [];
  return {
    take(pieces: Piece[], isShared: Int32Array): void {
      const [owners, starts] = [ownersOf(pieces, size), startsOf(pieces)];
      own = [...pieces.keys()]
        .filter((at) => owners[at] === rank)
        .map((at) => ({
          at,
          subdomain: new Subdomain(pieces[at], isShared.subarray(starts[at], starts[at + 1])),
          partOf: (torn) => torn.subarray(starts[at], starts[at + 1]),
        }));
    },
    factorise(modes: Float64Array[], springs: Float64Array): void {
      for (const { at, subdomain, partOf } of own)
        springs[at] = subdomain.factorise(modes.map(partOf));
    },
    solve(f: Float64Array, u: Float64Array): void {
      for (const { subdomain, partOf } of own) subdomain.solve(partOf(f), partOf(u));
    },
    stiffen(boundary: Float64Array, forces: Float64Array, relaxes: boolean): void {
      for (const { subdomain, partOf } of own)
        subdomain.stiffen(partOf(boundary), partOf(forces), relaxes);
    },
    countFactorisations: () => sum(own.map(({ subdomain }) => subdomain.factorisations)),
    [Symbol.dispose](): void {
      for (const { subdomain } of own) subdomain[Symbol.dispose]();
    },
  };
}
