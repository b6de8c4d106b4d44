import { z } from 'debye/sdk';

/** A heading, or a place from 1. */
export const columnName = z.union([z.string().min(1), z.int().min(1)]);
