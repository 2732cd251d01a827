/** Four firms under a moving copula. "late" enters on row 150, and "gone" leaves after row 329. */
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import * as risk from "../../lib/index.js";
import { buildPanel, columnsOf } from "../../lib/panel/panel.js";

export const names = ["a", "late", "gone", "b"];
const whole = simulateBanks(3, names).returns.between("2007-01-01", "2008-06-30");
export const { dates } = whole;
const columns = columnsOf(whole);
columns[1][1].fill(NaN, 0, 150);
columns[2][1].fill(NaN, 330);
export const returns = buildPanel(dates, columns, whole);

export const margins = await risk.fitMargins(returns, { threads: 1 });
export const fit = risk.filterEquicorrelation(
  { names, blocks: ["all"], blockOf: [0, 0, 0, 0], A: 0.05, B: 0.9, omega: [1], nu: 8, gamma: [-0.2] },
  margins.uniforms,
);
export const forecasts = [100, 250, dates.length - 2].map((t) => risk.jointForecast(margins, fit, { date: dates[t] }));

export const each = (value, firms = names) => Object.fromEntries(firms.map((name) => [name, value]));
