import { InputError, suggestName } from "../runtime/errors.js";
import { bankContagionStudy } from "./bank-contagion/study.js";
import { centralSifisStudy } from "./central-sifis/study.js";
import { jointTailRiskStudy } from "./joint-tail-risk/study.js";
import { monitorStudy } from "./monitor/study.js";
import { stressIndexStudy } from "./stress-index/study.js";
import type { Study } from "./study.js";
import { tailSpilloversStudy } from "./tail-spillovers/study.js";

/** The replications of papers. */
export const STUDIES: readonly Study[] = [
  stressIndexStudy,
  centralSifisStudy,
  jointTailRiskStudy,
  bankContagionStudy,
  tailSpilloversStudy,
];

const ALL = [...STUDIES, monitorStudy];

export const STUDY_NAMES: readonly string[] = ALL.map(({ name }) => name);

export function studyNamed(name: string): Study {
  const study = ALL.find((candidate) => candidate.name === name);
  if (!study) throw new InputError(`There is no study "${name}". ${suggestName(name, STUDY_NAMES)}`);
  return study;
}
