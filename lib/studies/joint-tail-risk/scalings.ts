/** The block models of Table 1 under both scalings of the score. */
import type { ScoreScaling } from "../../copulas/equicorrelation/blocks.js";
import { type EquicorrelationFit, fitEquicorrelation } from "../../copulas/equicorrelation/fit.js";
import type { RunOptions } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { type Models, modelName } from "./models.js";
import { TABLE_1 } from "./published.js";
import type { Sample } from "./samples.js";

export interface ScaledModel extends Readonly<Record<ScoreScaling, EquicorrelationFit>> {
  readonly sample: Sample;
  readonly name: string;
}

export type Scalings = readonly ScaledModel[];

/**
 * Fits each block model of the paper's Table 1 again, under the scaling that the settings do not choose. The paper's
 * text names the information of Student's t, and its values of A imply the trace. There are none for your own data.
 *
 * @example
 * const scalings = await jointRiskStudy.compareScalings({ small, large });
 * display(jointRiskStudy.comparisonExhibits({ scalings }));
 */
export function compareScalings(
  { small, large }: Record<"small" | "large", Models>,
  options: RunOptions = {},
): Promise<Scalings> {
  const steps = [small, large].flatMap(({ sample, blocks, symmetric }) =>
    [...blocks, ...symmetric]
      .filter((fit) => !sample.data.isOwn && modelName(fit) in TABLE_1[sample.size])
      .map((fit) => async (run: RunOptions): Promise<ScaledModel> => {
        const isTrace = fit.model.scaling === "trace";
        const other = await fitEquicorrelation(sample.uniforms, {
          groups: fit.model.blockOf.map((b) => fit.model.blocks[b]),
          skewed: blocks.includes(fit),
          scaling: isTrace ? "information" : "trace",
          ...run,
        });
        const [trace, information] = isTrace ? [fit, other] : [other, fit];
        return { sample, name: modelName(fit), trace, information };
      }),
  );
  return together("The other scaling", options, steps);
}
