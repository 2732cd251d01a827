/** What the measures themselves warn of, such as a firm that is too volatile for a month's simulation. */

import { ownRemarks, remarksOf } from "../../../runtime/remarks.js";
import type { Fitted } from "../model.js";
import type { Analysis } from "../steps.js";
import type { Concern, Stakes } from "./concern.js";

export function measureConcerns(steps: Fitted & Partial<Analysis>, stakes: Stakes): Concern[] {
  const { model, mes, covar, crash, vulnerability, worst } = steps;
  const forecast = model.forecast();
  return ownRemarks(remarksOf(mes, covar, crash, vulnerability, worst), forecast).warnings.map((text) => {
    const firms = forecast.names.filter((name) => text.includes(`"${name}"`));
    return { subject: "Measures", text, effect: 0.3 * (firms.length > 0 ? stakes(...firms) : 1), warns: "measure" };
  });
}
