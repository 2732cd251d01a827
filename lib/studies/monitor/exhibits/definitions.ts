/** What the firms' measures mean, in words. They follow the results, which a program may have made with other options. */

import { boundsInWords, GAIN_BOUNDS } from "../../../measures/value.js";
import { counted, percent } from "../../../runtime/text.js";
import type { Fitted } from "../model.js";
import type { FirmMeasures } from "../steps.js";
import { levelOf, systemNote } from "./common.js";

type Steps = Fitted & FirmMeasures;

/** The fall within six months for which V-Lab publishes SRISK. */
const V_LAB_CRASH = 0.4;

/** "the system lost 10% within a month" */
export function crashInWords({ data: { period }, crash: { market, crash, horizon } }: Steps): string {
  const spans = { [period.inMonth]: "a month", [period.inHalfYear]: "six months" };
  const span = spans[horizon] ?? counted(horizon, period.name === "day" ? "trading day" : period.name);
  return `${market === undefined ? "the system" : `the index "${market}"`} lost ${percent(crash)} within ${span}`;
}

/** Two significant digits, since a deep crash is very rare in a calm year. */
function chanceInWords({ crash: { crashProbability } }: Steps): string {
  const { value, standardError } = crashProbability;
  if (!(value > 0)) return "No simulated path had such a crash.";
  const decimals = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(100 * value))));
  return `Such a crash has a probability of ${percent(value, decimals)} (error ${percent(standardError, decimals + 1)}).`;
}

export function unitsInWords({ mes, covar }: Steps): string {
  return mes.sharesOfValue && covar.sharesOfValue
    ? "Losses are shares of market value."
    : "MES and ΔCoVaR are in log returns unless measured with sharesOfValue, and then overstate a large loss.";
}

export function definitions(steps: Steps): string[] {
  const { settings, period } = steps.data;
  const capital =
    "srisk" in steps.crash
      ? ` SRISK is the capital that it would then lack, at a ratio of ${percent(settings.capitalRatio, 1)}; a negative value is a surplus.`
      : "";
  return [
    `${systemNote(steps)} ${unitsInWords(steps)} Marginal expected shortfall (MES) is the firm's expected loss next ${period.name} if the system's exceeds its ${levelOf(steps)} value at risk, and weight times MES is its part of the system's shortfall. ΔCoVaR is the rise in the system's value at risk when the firm moves from its median to its own value at risk. Vulnerability is how many more firms are in distress when this one is.`,
    `Long-run MES is the firm's expected loss if ${crashInWords(steps)}.${capital} ${chanceInWords(steps)}`,
  ];
}

/** Which SRISK this is, and how to get the one that supervisors know. */
export function sriskInWords(steps: Steps): string {
  const { crash, data } = steps;
  const { inHalfYear } = data.period;
  const own = `SRISK is the capital shortfall of Brownlees and Engle (2017), here for a capital ratio of ${percent(data.settings.capitalRatio, 1)} and a crash in which ${crashInWords(steps)}.`;
  const vLab =
    crash.crash === V_LAB_CRASH && crash.horizon === inHalfYear
      ? "NYU's V-Lab publishes it for a crash of that size and length."
      : `NYU's V-Lab publishes it for a fall of ${percent(V_LAB_CRASH)} within six months. For that, set crash to ${V_LAB_CRASH} and horizon to ${inHalfYear}.`;
  const rest =
    crash.market === undefined
      ? "V-Lab has another model, and measures the fall on an index, as the setting market does, so its figures will not match exactly."
      : "V-Lab has another model, so its figures will not match exactly.";
  return `${own} ${vLab} ${rest}`;
}

export function boundsNote({ data }: Fitted): string {
  return `So that a few explosive paths cannot outweigh the rest, ${boundsInWords(GAIN_BOUNDS, data.period.name)}. Losses have no bound but the firm's whole value.`;
}
