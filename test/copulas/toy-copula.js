/** Clayton's copula of many variables, written as a user would. */
import { createPanel, kendallTau, registerCopula } from "../../lib/index.js";
import { weekdays } from "../helpers.js";

export const claytonFormulas = ({ names, theta }) => ({
  names,
  draw(independent) {
    let total = 1;
    return independent.map((p, j) => {
      const term = total * (p ** (-theta / (1 + j * theta)) - 1);
      total += term;
      return (1 + term) ** (-1 / theta);
    });
  },
  logPdf(row) {
    const present = row.filter((u) => !Number.isNaN(u));
    const total = present.reduce((sum, u) => sum + u ** -theta - 1, 1);
    const own = present.reduce((sum, u, j) => sum + Math.log(1 + j * theta) - (1 + theta) * Math.log(u), 0);
    return own - (present.length + 1 / theta) * Math.log(total);
  },
});

export const clayton = registerCopula({
  name: "toy-clayton",
  build: claytonFormulas,
  estimate(uniforms) {
    const { names, values } = kendallTau(uniforms);
    const taus = values.flatMap((row, i) => row.slice(0, i));
    const tau = taus.reduce((sum, value) => sum + value) / taus.length;
    const theta = (2 * tau) / (1 - tau);
    return { spec: { names, theta }, parameters: { theta } };
  },
});

export const panelOf = (rows, names) =>
  createPanel({
    dates: weekdays(rows.length),
    columns: Object.fromEntries(names.map((name, j) => [name, rows.map((row) => row[j])])),
  });
