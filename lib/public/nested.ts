export type { LinkFamilyName } from "../copulas/pair/family.js";
