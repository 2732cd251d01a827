import { adaptations } from "./adaptations/06-your-own-data.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "06-your-own-data.ipynb", ...adaptations });
