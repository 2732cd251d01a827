export { type Inspection, inspectPanel } from "../exhibits/tables/inspection.js";
export { type DataFrameLike, fromDataFrame, toDataFrame } from "../panel/read/data-frames.js";
