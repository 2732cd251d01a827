import { adaptations } from "./adaptations/03-joint-tail-risk.js";
import { testNotebook } from "./checks.js";

testNotebook({ name: "03-joint-tail-risk.ipynb", ...adaptations });
