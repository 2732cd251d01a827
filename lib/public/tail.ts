export { type Ghst, type GhstParameters, ghst } from "../distributions/ghst.js";
