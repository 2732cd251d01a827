/** Which copula some conditional fits are of. Later steps read it from the fits, so that they follow an edited one. */
import type { LinearFactorFit } from "../../copulas/linear-factor/fit.js";
import { InputError } from "../../runtime/errors.js";
import type { Settings } from "./settings.js";

type Fits = readonly (readonly LinearFactorFit[])[];

/** The degrees of freedom that some fits were given. */
export function nuOf([fits]: Fits): Settings["nu"] {
  const fixed = fits.find(({ copula, parameters }) => copula.nu !== undefined && !("nu" in parameters));
  return fixed?.copula.nu ?? "estimated";
}

export function modelOf(conditional: Fits): Pick<Settings, "family" | "factor" | "nu"> {
  const [[{ copula, factor }]] = conditional;
  const { family } = copula;
  if (family === "gaussian" || conditional.flat().some((fit) => fit.copula.family !== family)) {
    throw new InputError(
      'The banks are ranked by one family with tail dependence, so fit families: ["double-t"] or ["skewed-t-t"].',
    );
  }
  return { family, factor, nu: nuOf(conditional) };
}
