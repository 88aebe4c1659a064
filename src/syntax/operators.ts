/** The operators of `[[ ]]`. */

const UNARY_LETTERS = "abcdefghknoprstuvwxzGLNORS";

export const BINARY_OPERATORS: readonly string[] = "== = != =~ < > -eq -ne -lt -le -gt -ge -nt -ot -ef".split(" ");

export function isUnaryOperator(text: string): boolean {
  return text.length === 2 && text.startsWith("-") && UNARY_LETTERS.includes(text.charAt(1));
}
