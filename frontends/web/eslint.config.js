import js from "@eslint/js";
import typescript from "typescript-eslint";

// The compiler knows which names are defined.
export default [js.configs.recommended, ...typescript.configs.recommended, {rules: {eqeqeq: "error", "no-undef": "off"}}];
