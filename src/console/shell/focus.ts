const REGIONS = 'fieldset, dialog, .card, main';

/**
 * A control often goes away when it is used, as Publish, Remove and Next page do. The browser then drops the focus, so
 * it is given to the nearest region that is left.
 */
export function keepFocusOnPage() {
  let focusedPath: HTMLElement[] = [];
  addEventListener('focusin', (event) => {
    focusedPath = event.composedPath().filter((target) => target instanceof HTMLElement);
  });
  new MutationObserver(() => {
    if (document.activeElement !== document.body || focusedPath[0]?.isConnected) return;
    const region = focusedPath.find((element) => element.isConnected && element.matches(REGIONS));
    if (!region) return;
    region.tabIndex = -1;
    region.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
