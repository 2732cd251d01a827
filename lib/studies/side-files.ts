import { type Panel, withHistory } from "../panel/panel.js";
import { groupsIn, readAssignments, readWeights } from "../panel/read/assignments.js";
import type { UserFiles } from "./study.js";

export interface SideFiles {
  /** The data, with the other files among their sources. */
  readonly panel: Panel;
  readonly groups?: Record<string, string>;
  /** The third cell of each row of the groups, or "" without one. */
  readonly subgroups?: Record<string, string>;
  readonly weights?: Record<string, number>;
}

/** Reads the groups and the weights of the data's columns, where they are given. */
export async function readSideFiles(files: Pick<UserFiles, "data" | "groups" | "weights">): Promise<SideFiles> {
  const { names } = files.data;
  const grouped = files.groups === undefined ? undefined : await readAssignments(files.groups, names);
  const weighted = files.weights === undefined ? undefined : await readWeights(files.weights, names);
  return {
    panel: withHistory(files.data, grouped ?? {}, weighted ?? {}),
    groups: grouped && groupsIn(grouped.rows),
    subgroups: grouped && groupsIn(grouped.rows, 1),
    weights: weighted?.weights,
  };
}
