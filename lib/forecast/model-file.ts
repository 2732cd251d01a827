/** A joint model as versioned JSON. docs/reporting/saved-models.md describes the format. */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { requireRebuilt } from "../copulas/own.js";
import { fitFrom, type StoredFit, storedFit } from "../copulas/restore.js";
import { assembleMargins, type MarginFit } from "../margins/fit-margins.js";
import { marginFrom, requireStorable, type StoredMargin, storedMargin } from "../margins/restore.js";
import { buildPanel, type Column } from "../panel/panel.js";
import { refusePanel } from "../panel/write/save-panel.js";
import { InputError, messageOf } from "../runtime/errors.js";
import { type GivenProvenance, provenanceOf } from "../runtime/provenance.js";
import { replaceFiles } from "../runtime/replace-files.js";
import { type Summary, summaryOf } from "../statistics/fit.js";
import { assembleModel, type JointModel } from "./joint-model.js";

const FORMAT = "systemic-risk model";
/** A change that an earlier reader could not follow takes the next number, and a migration in `modelFromJson`. */
const FORMAT_VERSION = 1;

interface StoredModel extends GivenProvenance {
  readonly dates: readonly string[];
  readonly fittedThrough: string;
  readonly testLags: number;
  readonly margins: readonly (StoredMargin & { readonly name: string; readonly fit: Summary })[];
  readonly copula: StoredFit;
}

interface ModelFile {
  readonly format: string;
  readonly formatVersion: number;
  /** Of the content as compact JSON. */
  readonly sha256: string;
  readonly content: StoredModel;
}

const MARGIN_SERIES = [
  "model",
  "values",
  "regressorValues",
  "means",
  "volatilities",
  "residuals",
  "uniforms",
  "distribution",
];

const digestOf = (content: StoredModel): string => createHash("sha256").update(JSON.stringify(content)).digest("hex");

export function modelToJson(model: JointModel): string {
  if (!model?.fittedThrough) throw new InputError("A joint model is needed, from jointModel(margins, copulaFit).");
  const { margins, dependence, fittedThrough } = model;
  const copula = storedFit(dependence);
  requireRebuilt(dependence.copula, copula);
  for (const name of margins.names) requireStorable(name, margins.fits[name]);
  const content: StoredModel = {
    dates: margins.uniforms.dates,
    fittedThrough,
    testLags: margins.testLags,
    margins: margins.names.map((name) => ({
      name,
      ...storedMargin(margins.fits[name]),
      fit: summaryOf(margins.fits[name], MARGIN_SERIES),
    })),
    copula,
    ...provenanceOf(margins),
  };
  const file: ModelFile = { format: FORMAT, formatVersion: FORMAT_VERSION, sha256: digestOf(content), content };
  return `${JSON.stringify(file)}\n`;
}

function restored({ dates, fittedThrough, testLags, margins, copula, ...provenance }: StoredModel): JointModel {
  const fits = margins.map(
    ({ name, fit, ...stored }) => ({ ...fit, ...marginFrom(name, stored, fit), ...provenanceOf(fit) }) as MarginFit,
  );
  const columns = fits.map((fit, j): Column => [margins[j].name, Float64Array.from(fit.values)]);
  const assembled = assembleMargins(buildPanel(dates, columns, provenance), fits, testLags);
  const { fit: dependence, rerun } = fitFrom(copula, assembled.uniforms);
  return assembleModel({ ...assembled, ...provenanceOf(provenance) }, dependence, fittedThrough, rerun);
}

export function modelFromJson(json: string, name: string): JointModel {
  let file: Partial<ModelFile> | undefined;
  try {
    // JSON has written each NaN as null.
    file = JSON.parse(json.replace(/^\uFEFF/, ""), (_, value) => value ?? NaN);
  } catch (error) {
    throw new InputError(`${name} is not whole JSON: ${messageOf(error)}`);
  }
  if (file?.format !== FORMAT || !file.content) throw new InputError(`${name} is not a model that saveModel wrote.`);
  if (file.formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${name} has format ${file.formatVersion}, and this release reads up to ${FORMAT_VERSION}. Update systemic-risk.`,
    );
  }
  if (file.sha256 !== digestOf(file.content)) {
    throw new InputError(`${name} has been changed or damaged since it was saved: its checksum does not match.`);
  }
  return restored(file.content);
}

/**
 * Saves the result of `jointModel` as a JSON file, which `loadModel` opens. The file holds the parameters and also the
 * returns that the model has seen, so share it only where you may share the data. An earlier file of that name is
 * replaced, and stays whole if the saving fails.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * await saveModel(jointModel(margins, fitGaussianCopula(margins.uniforms)), "toy-model.json");
 * console.log((await loadModel("toy-model.json")).fittedThrough); // → 2022-12-02
 */
export async function saveModel(model: JointModel, path: string): Promise<void> {
  refusePanel("saveModel", "a joint model", model);
  replaceFiles(dirname(path), new Map([[basename(path), modelToJson(model)]]));
}

/**
 * Opens a model that `saveModel` or the command line wrote, in this or any earlier release. It forecasts as the saved
 * one did and needs no other data, and its `extend` takes in later returns. If the model has a copula, margin or pair
 * family of your own, register that first.
 *
 * @example
 * const { returns } = toyBanks();
 * const margins = await fitMargins(returns.between(undefined, "2022-06-30"));
 * await saveModel(jointModel(margins, fitGaussianCopula(margins.uniforms)), "toy-model.json");
 * const model = await loadModel("toy-model.json");
 * console.log(model.date, model.extend(returns).date); // → 2022-06-30 2022-12-02
 */
export async function loadModel(path: string): Promise<JointModel> {
  const json = await readFile(path, "utf8").catch((error) => {
    throw new InputError(`Cannot read the model ${path}: ${messageOf(error)}`);
  });
  return modelFromJson(json, path);
}
