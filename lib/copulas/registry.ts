import { type Registry, registry } from "../runtime/kinds.js";
import { dcc } from "./dcc/kind.js";
import { equicorrelation } from "./equicorrelation/kind.js";
import { factor } from "./factor/kind.js";
import { gaussian } from "./gaussian/kind.js";
import type { CopulaKind } from "./kind.js";
import { linearFactor } from "./linear-factor/kind.js";
import { nestedGhst } from "./nested-ghst/kind.js";
import { vine } from "./vine/kind.js";

export const COPULAS: Registry<CopulaKind> = registry(
  "registerCopula",
  [linearFactor, factor, gaussian, equicorrelation, dcc, nestedGhst, vine],
  ["build", "fit"],
);
