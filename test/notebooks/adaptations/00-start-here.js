import { writeBanks } from "./banks.js";

export const adaptations = {
  ownData: { write: writeBanks, settings: { firms: 3, holdOut: 100, paths: 20000 }, absent: /\b(BAC|Belluzzo|2008)\b/ },
};
