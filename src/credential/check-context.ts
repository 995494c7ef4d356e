// For the view in which the user adds a JSON-LD context. It loads the JSON-LD processor.

export { checkContext } from './formats/w3c/json-ld/check-context.ts';
