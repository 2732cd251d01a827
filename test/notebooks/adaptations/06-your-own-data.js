import { writeBanks } from "./banks.js";

export const adaptations = {
  ownData: { write: writeBanks, absent: /\b(LEH|Lehman|Belluzzo|US\$|2008)/ },
  otherCopula: {
    line: "const copula = fitGaussianCopula(margins.uniforms);",
    absent: /nested|one factor|factor copula|loadings/i,
  },
};
