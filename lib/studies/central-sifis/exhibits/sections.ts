/** The exhibits of each step, as the notebook and the report show them. */
import type { Exhibit } from "../../../exhibits/exhibit.js";
import { checkChoice } from "../../../runtime/checks.js";
import { modelOf } from "../model.js";
import type { Analysis } from "../steps.js";
import { ranksFigure, riskByBankFigure } from "./by-bank.js";
import { figure4, tailNormFigure } from "./implied-tails.js";
import { figure2, figures5And6 } from "./networks.js";
import { answerFigure, answerTable, type Risks, table3, table4, table5 } from "./risk.js";

/** The results that each section's exhibits need. */
export interface SectionSteps {
  readonly networks: Pick<Analysis, "data" | "years" | "tail">;
  readonly tails: Pick<Analysis, "data" | "years" | "margins" | "conditional">;
  readonly risks: Risks;
  readonly rankings: Risks;
  readonly gaps: Risks;
}

const SECTIONS: { readonly [Name in keyof SectionSteps]: (steps: SectionSteps[Name]) => Exhibit[] } = {
  networks: (steps) => [...figure2(steps), ...figures5And6(steps, steps.data)],
  tails: (steps) => [figure4(steps), tailNormFigure(steps)],
  risks: (steps) => [riskByBankFigure(steps), ...table3(steps), ...table4(steps)],
  rankings: (steps) => [ranksFigure(steps), table5(steps)],
  gaps: (steps) => [answerFigure(steps), ...answerTable(steps)],
};

/**
 * The exhibits of one section, from the results so far: "networks" (Figures 2, 5 and 6),
 * "tails" (Figure 4 and each bank's tail norm), "risks" (the risk given each bank, and Tables 3 and 4), "rankings"
 * (each bank's ranks, and Table 5) or "gaps" (the most central banks against the others).
 *
 * @example
 * const settings = sifiStudy.settings({ years: [2008], banks: ["JPM", "GS", "HSBC", "BNP", "DB"] });
 * const data = await sifiStudy.loadData(settings);
 * const years = sifiStudy.byYear(data, settings);
 * const tail = sifiStudy.networks(years, { measure: "lower-tail" });
 * console.log(sifiStudy.exhibits("networks", { data, years, tail }).map(({ id }) => id)); // → figure-2 figure-5
 */
export function exhibits<Name extends keyof SectionSteps>(section: Name, steps: SectionSteps[Name]): Exhibit[] {
  checkChoice("section", section, Object.keys(SECTIONS));
  if ("conditional" in steps) modelOf(steps.conditional);
  return SECTIONS[section](steps);
}
