import { adaptations } from "./adaptations/01-stress-index.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "01-stress-index.ipynb", ...adaptations });
