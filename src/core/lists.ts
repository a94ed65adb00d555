/** "a, b and 4 more". */
export function firstFew(items: readonly string[], count: number, separator = ", "): string {
  return items.slice(0, count).join(separator) + (items.length > count ? ` and ${items.length - count} more` : "");
}
