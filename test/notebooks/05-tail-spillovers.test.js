import { adaptations } from "./adaptations/05-tail-spillovers.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "05-tail-spillovers.ipynb", ...adaptations });
