/**
 * A word's text with a stand-in for each part that is not plain text. Stand-ins lie above the range of
 * bytes, so no script can forge one. Braces and arithmetic are worked out on such templates.
 */

const FIRST_STAND_IN = 0x100;
const ANY_STAND_IN = /[\u0100-\uffff]/g;

export function standIn(index: number): string {
  return String.fromCharCode(FIRST_STAND_IN + index);
}

/** Negative, or NaN past the end, where there is none. */
export function standInIndex(template: string, position: number): number {
  return template.charCodeAt(position) - FIRST_STAND_IN;
}

export function hasStandIn(template: string): boolean {
  return template.search(ANY_STAND_IN) >= 0;
}

export function fillIn(template: string, text: (index: number, position: number) => string): string {
  return template.replace(ANY_STAND_IN, (_, position: number) => text(standInIndex(template, position), position));
}
