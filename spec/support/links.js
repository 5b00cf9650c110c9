import { linksModule } from 'urls-sugar/links';

/** A router's generated module, loaded. */
export function loadLinks(router, options) {
  return import(`data:text/javascript,${encodeURIComponent(linksModule(router, options))}`);
}

/** The link, or `null` for a refusal. */
export function linkOrNull(reverse, ...call) {
  try {
    return reverse(...call);
  } catch (error) {
    if (error.name !== 'NoReverseMatch') throw error;
    return null;
  }
}
