import { createRequire } from "node:module";

/** Importing a CommonJS package makes Node parse it twice, which for this one is a tenth of the library's start. */
export const { CholeskyDecomposition, EigenvalueDecomposition, Matrix }: typeof import("ml-matrix") = createRequire(
  import.meta.url,
)("ml-matrix");
