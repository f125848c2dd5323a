// .ci/run installs ESLint outside the checkout, and names in ESLINT_HOME the folder to find its rules from.
import { createRequire } from "node:module";

const js = createRequire(process.env.ESLINT_HOME + "/")("@eslint/js");
const browser = ["atob", "clearTimeout", "document", "history", "location", "performance", "setTimeout", "window"];

export default [{
  files: ["script/*.js"],
  languageOptions: { ecmaVersion: 2022, globals: Object.fromEntries(browser.map((name) => [name, "readonly"])) },
  rules: {
    ...js.configs.recommended.rules,
    "eqeqeq": "error",
    "no-eval": "error",
    "no-implied-eval": "error",
    "no-new-func": "error",
    "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Names must stay text." }))],
    "no-var": "error",
    "prefer-const": "error",
  },
}];
