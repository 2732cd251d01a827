import { adaptations } from "./adaptations/00-start-here.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "00-start-here.ipynb", ...adaptations });
