import { InputError, suggestName } from "../runtime/errors.js";
import { centralSifisStudy } from "./central-sifis/study.js";
import { stressIndexStudy } from "./stress-index/study.js";
import type { Study } from "./study.js";

export const STUDIES: readonly Study[] = [stressIndexStudy, centralSifisStudy];

export function studyNamed(name: string): Study {
  const study = STUDIES.find((candidate) => candidate.name === name);
  if (!study)
    throw new InputError(
      `There is no study "${name}". ${suggestName(
        name,
        STUDIES.map((known) => known.name),
      )}`,
    );
  return study;
}
