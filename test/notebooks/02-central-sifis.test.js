import { adaptations } from "./adaptations/02-central-sifis.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "02-central-sifis.ipynb", ...adaptations });
