/** The sample, the drawings of the copula, and the test of its latent factor. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { counted } from "../../../runtime/text.js";
import { compared, type Finding, guess, uncompared, untestable } from "../../findings.js";
import type { FactorTest } from "../inference.js";

const LEVEL = 0.01;

/** A test of fewer than 99 replications cannot reject at 1%. It can still fail to, once one of them beats the data. */
function testFinding(tests: readonly FactorTest[]): Finding {
  const replications = tests[0].test.simulated.length;
  const least = 1 / (1 + replications);
  const where = {
    exhibits: ["Chart 1"],
    claim: `An index is rejected as the factor of ${tests.map(({ region }) => region).join(", ")}`,
  };
  if (least > LEVEL && tests.every(({ test }) => test.pValue <= least)) {
    return uncompared({ ...where, why: `a test at 1% needs 99 replications, and this run has ${replications}` });
  }
  return compared({
    ...where,
    expected: "At 1%, in every region",
    found: `p = ${tests.map(({ test }) => formatNumber(test.pValue, 2)).join(", ")}, from ${counted(replications, "replication")}`,
    tolerance: "a p-value of 0.01 or less, which is the paper's level",
    holds: tests.every(({ test }) => test.pValue <= LEVEL),
    reason: guess("an index of half the firms is close to the latent factor"),
    isOnDependence: true,
  });
}

export function modelFindings(tests: readonly FactorTest[] | undefined): Finding[] {
  return [
    untestable({
      exhibits: ["Table 1", "Table 2"],
      claim: "The firms and their sizes, by region and subsector",
      expected: "274 firms",
      lacks: "the paper does not name its firms",
    }),
    uncompared({
      exhibits: ["Figure 1", "Figure 2", "Figure 3"],
      claim: "The skewed-t copula and the nested structure",
      why: "they illustrate the model, and state no result",
    }),
    tests
      ? testFinding(tests)
      : {
          exhibits: ["Chart 1"],
          claim: "An index is rejected as the factor",
          expected: "At 1%, in every region",
          found: "–",
          untested: "Not tested: the test is of the paper's copula",
        },
  ];
}
