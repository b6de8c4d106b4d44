// AssemblyScript. Kernels allocate nothing: every array belongs to the caller.
export * from './block';
export * from './band';
export * from './cholesky';
export * from './coarsening';
export * from './cycle';
export * from './fourier';
export * from './fused-cycle';
export * from './galerkin';
export * from './interpolation';
export * from './network';
export * from './pairing';
export * from './refresh';
export * from './sparse';
export * from './stencil';
export * from './storage';
export * from './vector';
