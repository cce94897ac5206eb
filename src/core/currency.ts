const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));

export function isCurrencyCode(text: string): boolean {
  return CURRENCY_CODES.has(text);
}

export function currencyWarnings(currency: string): string[] {
  return isCurrencyCode(currency)
    ? []
    : [`The currency "${currency}" is no ISO 4217 code, such as EUR. Check its spelling.`];
}
