export { type CdsOptions, cdsDefaultProbabilities } from "../measures/default/cds.js";
