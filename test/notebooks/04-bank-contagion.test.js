import { adaptations } from "./adaptations/04-bank-contagion.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "04-bank-contagion.ipynb", ...adaptations });
