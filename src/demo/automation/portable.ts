/**
 * A function whose source can be sent to a page. Under tsx, the source of an inner function calls
 * `__name`, a helper that only this process has.
 */
export function portable<Action extends (...values: never[]) => unknown>(action: Action): Action {
  const source = `(...values) => ((__name) => ${action.toString()})((inner) => inner)(...values)`;
  return Object.assign(action.bind(null) as Action, { toString: () => source });
}
