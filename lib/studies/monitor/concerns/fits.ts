/** Doubts about the model. */

import { kindOfCopula } from "../../../copulas/kind.js";
import type { MarginDiagnostics } from "../../../margins/diagnostics.js";
import { dayNumber } from "../../../panel/dates.js";
import { ownRemarks, type Remarks } from "../../../runtime/remarks.js";
import { isStaleRemark } from "../../../statistics/staleness.js";
import type { Fitted } from "../model.js";
import { type Concern, firmsByStake, type Stakes } from "./concern.js";

/** A saved model may list what is routine among its warnings, in these words. */
const ROUTINE =
  /on a bound: (?!.*(nu is 2\.05|lambda))|^The likelihood passes over|on its bound of 0, so|have no standard error, being/;

function ownWarnings(fit: Partial<Remarks>, ...inputs: readonly Partial<Remarks>[]): string[] {
  const { warnings } = ownRemarks(fit, ...inputs);
  return warnings.filter((text) => !isStaleRemark(text) && !ROUTINE.test(text));
}

/** A firm's own warnings. Staleness and holes are concerns about its prices. */
function warningsOn({ data, model }: Fitted, name: string): string[] {
  return ownWarnings(model.margins.fits[name], data.allReturns);
}

/** One concern for all the firms of which the same is said. Those that have left bear only on the history. */
function marginConcerns(fitted: Fitted, stakes: Stakes): Concern[] {
  const { names, fits } = fitted.model.margins;
  const firms = new Map<string, string[]>();
  for (const name of names) {
    for (const warning of warningsOn(fitted, name)) {
      const key = warning.startsWith(`"${name}": `) ? warning.slice(name.length + 2) : warning;
      firms.set(key, [...(firms.get(key) ?? []), name]);
    }
  }
  const present = fitted.model.forecast().names;
  return [...firms].map(([key, own]) => {
    const hasFailed = own.some((name) => !fits[name].converged);
    return {
      subject: own.length === 1 ? own[0] : "Firms' models",
      text: key.startsWith(": ") ? firmsByStake(own, stakes) + key : key,
      effect: stakes(...own) * (hasFailed ? 1 : 0.3),
      ...((hasFailed || own.some((name) => present.includes(name))) && { warns: "firms" as const }),
    };
  });
}

function copulaConcerns({ data, model }: Fitted): Concern[] {
  const { dependence, margins } = model;
  const warnings = ownWarnings(dependence, margins, data.allReturns);
  const effect = dependence.converged === false ? 0.5 : 0.1;
  return warnings.map((text) => ({
    subject: "Copula",
    text: `Dependence may be mismeasured. ${text}`,
    effect,
    warns: "system",
  }));
}

function groupConcerns({ data: { groups, labels }, model }: Fitted, stakes: Stakes): Concern[] {
  const subject = "Groups";
  // Other copulas are the user's own choice, and the monitor's groups may not have reached them.
  if (kindOfCopula(model.dependence.copula) !== "nested-ghst") return [];
  if (labels && !groups) {
    const text =
      "All firms share one factor, so ties within a group may be understated. With groups of three or more, set weekly or groupFactors to true for a factor each.";
    return [{ subject, text, effect: 0.05 }];
  }
  const pooled = model.margins.names.filter((name) => groups?.[name] !== undefined && groups[name] !== labels?.[name]);
  const text = `A factor needs a group of three firms, so ${firmsByStake(pooled, stakes)} were pooled with others.`;
  return pooled.length > 0 ? [{ subject, text, effect: 0.05 * stakes(...pooled) }] : [];
}

const REJECTED = 0.01;

/** What each kind of test rejects, and roughly the share of a firm's risk that it could move. */
const FAULTS: readonly (readonly [tests: readonly (keyof MarginDiagnostics)[], fault: string, effect: number])[] = [
  [["ljungBoxSquares", "arch"], "large moves still follow one another, so it is slow to raise risk after a shock", 0.1],
  [
    ["kolmogorovSmirnov", "andersonDarling"],
    "returns do not have the shape that the model gives them, so tail losses may be misjudged",
    0.1,
  ],
  [
    ["ljungBox"],
    "returns are partly predictable from earlier ones, which the model ignores, so losses over a month may be misjudged",
    0.03,
  ],
];

function residualConcerns({ model }: Fitted, stakes: Stakes): Concern[] {
  const { diagnostics } = model.margins;
  const { names } = model.forecast();
  return FAULTS.flatMap(([tests, fault, effect]) => {
    const firms = names.filter((name) => tests.some((test) => diagnostics[name][test].pValue < REJECTED));
    const text = `Tests at the 1% level reject the model of ${firmsByStake(firms, stakes)}: ${fault}.`;
    return firms.length > 0 ? [{ subject: "Firms' models", text, effect: effect * stakes(...firms) }] : [];
  });
}

function savedModelConcerns({ data, model }: Fitted): Concern[] {
  const years = (dayNumber(model.date) - dayNumber(model.fittedThrough)) / 365;
  const subject = "Saved model";
  const text = `The parameters date from ${model.fittedThrough}, and have not seen the returns since. Refit from time to time.`;
  const age: Concern = { subject, text, effect: Math.min(0.3, 0.1 * years), ...(years > 1 && { warns: "firms" }) };
  // Such as revised returns, or firms that the model lacks.
  const { warnings } = ownRemarks(model.margins, data.allReturns, ...Object.values(model.margins.fits));
  return [
    ...(years > 0 ? [age] : []),
    ...warnings.map((warning): Concern => ({ subject, text: warning, effect: 0.3, warns: "firms" })),
  ];
}

export function fitConcerns(fitted: Fitted, stakes: Stakes): Concern[] {
  return [marginConcerns, copulaConcerns, groupConcerns, residualConcerns, savedModelConcerns].flatMap((find) =>
    find(fitted, stakes),
  );
}
