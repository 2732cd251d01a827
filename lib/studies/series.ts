import { joinPanels } from "../panel/join.js";
import { type Panel, renamed, withHistory } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import type { StudyOutput } from "./study.js";

const errorName = (name: string): string => `${name}/standardError`;

/** A study's series in one panel, each followed by its errors, on every date that any has. Undefined if it has none. */
export function allSeries({ series, standardErrors = [], sources }: StudyOutput): Panel | undefined {
  const panels = [...series, ...standardErrors.map((errors) => renamed(errors, errorName))];
  const names = panels.flatMap((panel) => panel.names);
  const clash = names.find((name, i) => names.indexOf(name) < i);
  if (clash !== undefined)
    throw new InputError(`The name "${clash}" is taken by one of the study's own series. Rename that column or group.`);
  if (!series.some((panel) => panel.names.length > 0 && panel.dates.length > 0)) return undefined;
  const order = series.flatMap((panel) => panel.names.flatMap((name) => [name, errorName(name)]));
  return withHistory(joinPanels(panels).select([...new Set(order)].filter((name) => names.includes(name))), {
    sources,
  });
}
