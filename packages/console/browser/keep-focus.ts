/**
 * When the focused control leaves the page, as after paging or a removal, a browser starts the keyboard again from
 * the top. This hands the focus to the card that held the control.
 */
export function keepFocus(root: HTMLElement): void {
  let last: { readonly control: Element; readonly card: HTMLElement | null } | undefined;
  root.addEventListener('focusin', ({ target }) => {
    if (target instanceof Element) last = { control: target, card: target.closest<HTMLElement>('.card') };
  });
  new MutationObserver(() => {
    if (!last || last.control.isConnected || document.activeElement !== document.body) return;
    (last.card?.isConnected ? last.card : root.querySelector('h1'))?.focus();
  }).observe(root, { childList: true, subtree: true });
}
