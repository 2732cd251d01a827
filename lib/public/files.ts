export { type Inspection, inspectPanel } from "../exhibits/tables/inspection.js";
